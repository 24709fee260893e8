"""Results as tables and written notes."""
