"""SHIM"""

from .mechanisms import MOST_BARS  # noqa: F401  # SHIM
