"""SHIM"""

from .groups import (
    basis_card,  # noqa: F401  # SHIM
    chosen_card,  # noqa: F401  # SHIM
    group_check,  # noqa: F401  # SHIM
)
