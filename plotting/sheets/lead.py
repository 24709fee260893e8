"""SHIM"""

from ..views.fitting import PlacedViews as Lead  # noqa: F401  # SHIM
