"""SHIM"""

from ..key_plan import key_plan as key  # noqa: F401  # SHIM
