"""SHIM"""

from ..peaks import UNMARKED  # noqa: F401  # SHIM
