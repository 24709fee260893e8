"""Buckling lengths."""
