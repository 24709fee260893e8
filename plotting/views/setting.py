"""SHIM"""

from .structure import SolvedStructure as Setting  # noqa: F401  # SHIM
