"""SHIM"""

from .members import take_off  # noqa: E402, F401  # SHIM
