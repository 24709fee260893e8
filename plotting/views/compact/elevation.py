"""SHIM"""

from ..geometry import geometry_view  # noqa: F401  # SHIM
