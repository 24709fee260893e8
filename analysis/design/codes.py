"""The table of design codes."""

from ..model.settings import Design
from .interface import DesignCode
from .steel import aisc360, en1993

CODES: dict[str, DesignCode] = {code.name: code for code in (en1993.CODE, aisc360.LRFD, aisc360.ASD)}


def code_of(design: Design) -> DesignCode:
    return CODES[design.code]
