"""SHIM"""

from .members import axial_envelope as axial_schedule  # noqa: E402, F401  # SHIM

from .bending import bending_envelope as bending_schedule  # noqa: E402, F401  # SHIM

from .joints import displacement_envelope as displacement_ranges  # noqa: E402, F401  # SHIM

from .largest import largest_results as in_brief  # noqa: E402, F401  # SHIM

from .reactions import reaction_envelope as reaction_ranges  # noqa: E402, F401  # SHIM
