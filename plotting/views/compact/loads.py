"""SHIM"""

from ..loads import load_view  # noqa: F401  # SHIM
