"""SHIM"""

from .loads import Track  # noqa: E402, F401  # SHIM

from .loads import Vehicle  # noqa: E402, F401  # SHIM
