"""SHIM"""

from ..loads import loads  # noqa: E402, F401  # SHIM
