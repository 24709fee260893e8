"""Precision of a structure: each module draws one subject."""
