"""SHIM"""

from ..recovery.solved import Skeleton  # noqa: F401  # SHIM
