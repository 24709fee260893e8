"""SHIM"""

from ..true_views.finding import aspects  # noqa: E402, F401  # SHIM
