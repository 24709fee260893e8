"""SHIM"""

from ..plane_summary import plane_lead  # noqa: E402, F401  # SHIM
