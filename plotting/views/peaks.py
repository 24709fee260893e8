"""SHIM"""

from .canvas import UNMARKED  # noqa: F401  # SHIM
