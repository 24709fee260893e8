"""SHIM"""

from ...recovery.solved import Bows  # noqa: F401  # SHIM
