"""SHIM"""

from ..axial import axial_forces  # noqa: E402, F401  # SHIM

from ..axial import case_forces  # noqa: E402, F401  # SHIM
