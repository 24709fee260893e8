"""SHIM"""

from .title_block import cell  # noqa: E402, F401  # SHIM
