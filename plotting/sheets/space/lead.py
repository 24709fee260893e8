"""SHIM"""

from ..space_summary import space_lead  # noqa: E402, F401  # SHIM
