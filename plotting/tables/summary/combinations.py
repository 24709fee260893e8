"""SHIM"""

from .loads import combination_card  # noqa: F401  # SHIM
