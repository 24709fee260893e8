"""SHIM"""

from ..recovery.segments import (
    MEMBER_FORCES,  # noqa: F401  # SHIM
    Pieces,  # noqa: F401  # SHIM
    bar_forces,  # noqa: F401  # SHIM
    beam_forces,  # noqa: F401  # SHIM
    cut_into_pieces,  # noqa: F401  # SHIM
    line_intensity,  # noqa: F401  # SHIM
)
