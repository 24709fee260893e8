"""Mechanics of trusses and frames. No files, no printing, no drawing."""

from .combining.actions import Action
from .combining.codes import code_combinations
from .combining.sums import expand_sum
from .design.member import check_member
from .findings import AnalysisError, Finding, MechanismError
from .loading.faces import face_forces
from .loading.on_models import floor_load, line_load, pick_joints, pick_members
from .model.build import frame, truss
from .model.loads import LineLoad, LoadCase, PointLoad, Track, Vehicle
from .model.model import Kind, Limit, Model
from .model.settings import Brace, Choice, Design, Detail, Stability
from .results.case import CaseResult
from .results.modes import BuckledError
from .results.solution import Solution
from .sections import section
from .solving import solve

__all__ = [
    "Action",
    "AnalysisError",
    "Brace",
    "BuckledError",
    "CaseResult",
    "Choice",
    "Design",
    "Detail",
    "Finding",
    "Kind",
    "Limit",
    "LineLoad",
    "LoadCase",
    "MechanismError",
    "Model",
    "PointLoad",
    "Solution",
    "Stability",
    "Track",
    "Vehicle",
    "check_member",
    "code_combinations",
    "expand_sum",
    "face_forces",
    "floor_load",
    "frame",
    "line_load",
    "pick_joints",
    "pick_members",
    "section",
    "solve",
    "truss",
]
