"""SHIM"""

from .codes import code_combinations  # noqa: F401  # SHIM

from .codes import mixed_groups  # noqa: F401  # SHIM
