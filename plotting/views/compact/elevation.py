"""SHIM"""

from ..geometry import elevation  # noqa: E402, F401  # SHIM
