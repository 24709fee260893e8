"""SHIM"""

from ..true_views.finding import true_views as aspects  # noqa: F401  # SHIM
