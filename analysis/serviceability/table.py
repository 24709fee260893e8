"""SHIM"""

from .measurements import across  # noqa: F401  # SHIM
