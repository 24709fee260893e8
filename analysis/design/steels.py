"""SHIM"""

from .member_sections import details_of  # noqa: E402, F401  # SHIM
