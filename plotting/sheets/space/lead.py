"""SHIM"""

from ..space_summary import space_summary_views as space_lead  # noqa: F401  # SHIM
