"""SHIM"""

from ..deflection import governing_deflected_views  # noqa: F401  # SHIM
