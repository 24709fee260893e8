"""SHIM"""

from .structure import Setting  # noqa: E402, F401  # SHIM
