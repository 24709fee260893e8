"""SHIM"""

from ..key_plan import key  # noqa: E402, F401  # SHIM
