"""SHIM"""

from ..peaks import UNMARKED  # noqa: E402, F401  # SHIM
