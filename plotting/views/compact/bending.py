"""SHIM"""

from ..bending import bending_views  # noqa: F401  # SHIM
