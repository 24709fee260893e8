"""The steel design codes."""
