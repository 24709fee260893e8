"""AISC 360-22: the code object, and a module for each group of chapters."""
