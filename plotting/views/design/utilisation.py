"""SHIM"""

from ..utilisation import utilisation  # noqa: E402, F401  # SHIM
