"""SHIM"""

from .object_map import is_whole  # noqa: E402, F401  # SHIM
