"""SHIM"""

from ..bending import bending  # noqa: E402, F401  # SHIM
