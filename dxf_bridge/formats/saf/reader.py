"""Reads a SAF workbook, or says what it holds that we do not model."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from analysis import Kind, Model
from analysis.arrays import components, groups

from ... import limits
from ...messages import Log, refuse
from ...notes.kinds import MARK_KEYS
from ...project import Project, StoredForces, Structure
from ..exchange import (
    ReadError,
    ReadLog,
    first_few,
    unconnected_joints,
    warn_of_empty_cases,
    warn_of_left_out_vehicles,
)
from ..validation import validated
from . import schema
from .book import open_book
from .combinations import SafCombination, read_combinations
from .frame import SafFrame
from .loads import SafCase, read_cases
from .rows import SafSheet, SheetRow
from .settings import read_settings
from .structures import SafStructure, distinct
from .supports import SafSupports


def read(data: bytes) -> Project:
    log, project = ReadLog(), Project()
    book = open_book(data, log)
    try:
        with np.errstate(all="raise", under="ignore"):  # an overflow becomes an error of the row being read
            project = _project(book, log)
    except ReadError as error:
        log.collect(error)
    except ArithmeticError:
        log.error("bad-model", "A number in the workbook is out of all range.")
    log.report()
    return validated(project, log)


def _project(book: dict[str, SafSheet], log: ReadLog) -> Project:
    settings = read_settings(book, log)
    if not (book[schema.MEMBERS].rows or log.has_errors):
        raise refuse("no-members", f"The sheet {schema.MEMBERS} holds no member.")
    items = len(book[schema.NODES].rows) + len(book[schema.MEMBERS].rows)
    limits.require_model_within_limits([limits.ModelSize(items, len(book[schema.CASES].rows))])
    frame = SafFrame(book, settings, log)
    supports = SafSupports(book[schema.SUPPORTS].rows, frame, log)
    frame.cut()
    listed_cases = read_cases(book, frame, supports, log)
    sums = read_combinations(book, listed_cases, bool(settings.own), log)
    if any(sheet.has_decimal_commas for sheet in book.values()):
        for place in (place for sheet in book.values() for place in sheet.like_thousands):
            log.collect(ReadError("bad-model", "Beside decimal commas, a point in text could mark thousands", place))
    if log.has_errors or not len(frame.ends):
        return Project()
    cases = {name: case for name, case in listed_cases.items() if case}
    tension_only = any(owner.kind == Kind.TENSION for owner in frame.owners)
    limits.require_model_within_limits([limits.ModelSize(items, len(cases), len(sums), tension_only)])
    _check_joints(frame, supports, cases, log)
    parts = _parts(frame)
    models = [part.model(supports, cases, log) for part in parts]
    warn_of_empty_cases(models, log, lambda case: case.is_empty)
    structures = []
    names = distinct([part.label or f"T{k}" for k, part in enumerate(parts, start=1)])
    for name, part, model in zip(names, parts, models, strict=True):
        warn_of_left_out_vehicles("SAF", name, part.fact("Left out"), log)
        if part.fact("Second order"):
            log.warn("not-held", f"{name} asked for second order, which SAF cannot hold. It is solved to first order.")
        printed = {key: part.fact(key) for key in MARK_KEYS if part.fact(key)}
        structures.append(Structure(name, _with_sums(part, model, sums, names), printed=printed))
    stored = _stored_forces(book[schema.RESULTS].rows, dict(zip(names, parts, strict=True)), sums, log)
    return Project(tuple(structures), settings.scale.units, settings.title, stored_forces=stored)


def _parts(frame: SafFrame) -> list[SafStructure]:
    labels = components(len(frame.joints), frame.ends)[frame.ends[:, 0]]
    own = frame.settings
    firsts = {own.fact(name, of): of for name, of in own.own if name == "First member"}
    return [
        SafStructure(
            frame, segments, next((firsts[name] for k in segments if (name := frame.owners[k].name) in firsts), "")
        )
        for segments in sorted(groups(labels), key=lambda segments: segments[0])
    ]


def _with_sums(part: SafStructure, model: Model, sums: dict[str, SafCombination], names: tuple[str, ...]) -> Model:
    """All of them, but for those that we wrote for another structure alone."""
    settings, factors, states = part.frame.settings, {}, {}
    for name, each in sums.items():
        if (label := settings.fact("Only for", name)) == part.label or label not in names:
            short = name if part.short(name) in (*model.cases, *sums) else part.short(name)
            factors[short], states[short] = each.factors, each.state
    return replace(model, combinations=factors, states=states)


def _check_joints(frame: SafFrame, supports: SafSupports, cases: dict[str, SafCase], log: ReadLog) -> None:
    is_used = np.isin(np.arange(len(frame.joints)), frame.ends)
    if np.abs(frame.joints[is_used]).max() >= limits.COORDINATE:
        raise refuse("not-finite", f"In {schema.NODES}, a coordinate is beyond {limits.COORDINATE:g}.")
    for _, joint, _, row in (load for case in cases.values() for load in case.at_joints):
        if not is_used[joint]:
            log.collect(row.wrong("", "A load acts on a node that belongs to no member"))
    if unattached := [name for name, each in supports.named.items() if not all(is_used[s.joint] for s in each)]:
        log.warn(
            "not-read", f"A support on a node that belongs to no member restrains nothing: {first_few(unattached)}."
        )
    found = unconnected_joints(frame.joints, frame.ends, float(np.median(frame.lengths)), frame.reach / 10)
    for segment, joint in (pair for pair in zip(*found, strict=True) if is_used[pair[1]]):
        text = f"Node {frame.joint_names[joint]} lies on member {frame.owners[segment].name}, which does not list it"
        log.warn("loose-end", f"{text}, so they are not joined.", frame.joints[joint])


def _stored_forces(
    rows: list[SheetRow], parts: dict[str, SafStructure], sums: dict[str, SafCombination], log: Log
) -> tuple[StoredForces, ...]:
    """Of cases and plain combinations. They are only a check, so an error in them refuses nothing."""
    frame, unread = next(iter(parts.values())).frame, ReadLog()
    home = {owner: name for name, part in parts.items() for owner in part.owners}
    found = defaultdict(list)
    for row in rows:
        with unread.at(row):
            column = row.choice("Result for", "Load case", "Load combination")
            case = row.text(column)
            if column == "Load combination" and not (case in sums and sums[case].is_as_written):
                continue
            member, at = row.named("Member", frame.members), row.number("Section at")
            part, nudge = parts[home[member]], 1e-6 * member.length
            sides = [
                (part.member_of[segment[0]], frame.on_segment(segment, place))
                for place in (at, at - nudge, at + nudge)
                for segment in member.segments
                if segment[1] - frame.reach <= place <= segment[2] + frame.reach
            ]
            if not sides:
                raise row.wrong("Section at", "The place is beyond the ends of its member")
            values = [row.number(name) for name in schema.INTERNAL_FORCES]
            found[home[member], part.short(case) if case in sums else case].append((sides, values))
    if unread.has_errors:
        unread.report()
        log.warn("not-read", f"Some of the stored forces were not compared. {unread.messages[0].text}")
    axes = {name: np.array([owner.axes for owner in part.owners]) for name, part in parts.items()}
    return tuple(
        StoredForces(name, case, axes[name], [sides for sides, _ in each], np.array([values for _, values in each]))
        for (name, case), each in found.items()
    )
