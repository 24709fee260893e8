"""SHIM"""

from ..plane_summary import plane_summary_views as plane_lead  # noqa: F401  # SHIM
