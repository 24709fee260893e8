"""SHIM"""

from ..structure import SolvedStructure  # noqa: F401  # SHIM
from .view import whole_structure  # noqa: F401  # SHIM
