"""SHIM"""

from ..deflection import deflected  # noqa: E402, F401  # SHIM
