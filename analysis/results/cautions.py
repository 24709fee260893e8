"""SHIM"""

from ..solution_warnings import euler_loads  # noqa: F401  # SHIM
