"""Checks that an engineer can follow by hand. Each is worked by statics in its own right."""

from .cuts import method_of_joints, method_of_sections
from .displacements import stiffness_steps, virtual_work
from .free_bodies import FrameStatics, columns
from .moments import moment_line
from .statics import determinacy, zero_force_members

__all__ = [
    "FrameStatics",
    "columns",
    "determinacy",
    "method_of_joints",
    "method_of_sections",
    "moment_line",
    "stiffness_steps",
    "virtual_work",
    "zero_force_members",
]
