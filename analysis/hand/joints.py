"""SHIM"""

from .cuts import JointOrder  # noqa: F401  # SHIM

from .cuts import JointStep  # noqa: F401  # SHIM
