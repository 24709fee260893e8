"""LOAD notes and arrows, sorted into cases."""
