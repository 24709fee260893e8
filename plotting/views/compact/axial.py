"""SHIM"""

from ..axial import axial_view  # noqa: F401  # SHIM
