"""SHIM"""

from .sums import Unclear  # noqa: F401  # SHIM
