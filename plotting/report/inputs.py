"""What was given: the geometry, the sections, the loads and their combinations."""

from collections.abc import Iterator

import numpy as np

from analysis.findings import counted

from ..paper.pagination import Block
from ..paper.tables import Table
from ..tables.combinations import case_table, combination_columns, combination_notes, sum_of
from ..tables.joints import joint_schedule
from ..tables.loads import load_schedule
from ..tables.members import take_off
from ..tables.notes import vehicle_text
from ..tables.schedule import schedule
from ..tables.summary.loads import load_card
from ..views.canvas import Canvas
from ..views.compact.elevation import elevation
from ..views.compact.loads import loads as load_view
from ..views.elevations.aspect import face_on
from ..views.elevations.finding import aspects
from ..views.elevations.key import key
from .worksheet import HEIGHTS, Worksheet, draw_named

MOST_NAMED = 40  # members of a space structure that one view can name
MOST_DRAWN = 8  # load cases


def geometry(sheet: Worksheet) -> Iterator[Block]:
    model, setting = sheet.model, sheet.setting
    if setting.large:
        yield sheet.text("", f"The joints and members are too many to list here: see {sheet.job.tables_file}.")
        return
    if setting.is_plane:
        yield sheet.shown(elevation(setting, face_on(setting)), heights=(115.0, HEIGHTS[-1]))
    else:
        yield key(setting, aspects(setting), (110.0, 70.0))
        yield from sheet.figures([elevation(setting, aspect) for aspect in sheet.aspects])
    if setting.is_plane:
        yield sheet.figure("MEMBER NUMBERS", _draw_numbered)
    elif len(model.members) <= MOST_NAMED:
        yield sheet.figure("JOINTS AND MEMBERS", draw_named, ["Joints are in rings."])
    else:
        yield sheet.text("", "The sheets have every view. Each member's joints are among the tables.")
    yield joint_schedule(setting.solution, [], sheet.notation, np.arange(len(model.joints)))


def _draw_numbered(canvas: Canvas) -> None:
    canvas.draw_members()
    canvas.label_members({m: (canvas.model.member_name(m), "member-name") for m in canvas.members.tolist()})


def member_sections(sheet: Worksheet) -> Iterator[Block]:
    yield take_off(sheet.model, sheet.notation)


def loads(sheet: Worksheet) -> Iterator[Block]:
    model, setting = sheet.model, sheet.setting
    if not model.cases and not model.vehicles:
        yield sheet.text("", "There are none.")
        return
    if typed := sheet.subject.typed.loads:
        yield sheet.card(load_card(model, typed, sheet.notation, setting.figures.force))
        yield sheet.text("", "The loads as they reach each joint and member are among the tables.")
    else:
        yield from (case_table(sheet.selection.solution, sheet.notation), load_schedule(model, sheet.notation))
    yield sheet.text("", *(vehicle_text(model, name, sheet.notation) for name in model.vehicles))
    drawn = [name for name, case in model.cases.items() if not case.is_empty]
    if setting.is_plane and not setting.large and len(drawn) <= MOST_DRAWN:
        yield from sheet.figures([load_view(setting, face_on(setting), name) for name in drawn])


def combinations(sheet: Worksheet) -> Iterator[Block]:
    model = sheet.model
    if not model.combinations:
        yield sheet.text("", "Nothing is combined: each case acts alone, unfactored.")
        return
    counts = [f"{len(model.of_state(state))} {state}" for state in ("ULS", "SLS")]
    rules = combination_notes(sheet.selection)[:1] if model.generated and sheet.selection.summarises else []
    yield sheet.text("", " ".join([f"{counted(len(model.combinations), 'combination')}: {', '.join(counts)}.", *rules]))
    governs = sheet.selection.governing
    chief = [[name, sum_of(model, name), "; ".join(what)] for name, what in governs.items()]
    yield Table("THOSE THAT GOVERN", ["Name", "Sum", "Gives the"], chief, range(3))
    yield schedule("ALL COMBINATIONS", combination_columns(model))
