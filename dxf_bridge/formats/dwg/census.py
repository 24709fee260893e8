"""SHIM"""

from .object_map import is_whole  # noqa: F401  # SHIM
