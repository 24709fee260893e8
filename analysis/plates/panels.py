"""SHIM"""

from .search import name_folding_panels  # noqa: F401  # SHIM
