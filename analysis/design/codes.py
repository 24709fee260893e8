"""The table of design codes."""

from ..model.settings import Design
from .interface import DesignCode
from .steel.aisc360.code import ASD, LRFD
from .steel.en1993.code import EN1993

CODES: dict[str, DesignCode] = {code.name: code for code in (EN1993, LRFD, ASD)}


def code_of(design: Design) -> DesignCode:
    return CODES[design.code]
