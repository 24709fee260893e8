"""The last step of every model reader: names that can be printed, and numbers that arithmetic can hold."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import fields, replace
from typing import Any, TypeVar

import numpy as np

from analysis import Kind, LineLoad, LoadCase, Model, PointLoad, Vehicle
from analysis.arrays import Array
from analysis.model.model import SECTION_FIELDS

from .. import limits
from ..messages import Log, Refused, free_name, quoted
from ..project import Project, StoredForces, StoredReaction

Stored = TypeVar("Stored", StoredReaction, StoredForces)
# Control characters, line and paragraph marks, and what Unicode files cannot hold.
UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]+")
LARGEST, SMALLEST = limits.MAGNITUDE, 1 / limits.MAGNITUDE
MOST_LENGTH_RATIO = 1e7  # in a frame, where stiffness goes as length cubed and is lost in rounding well before this
REMEDY = "Check the number, and its unit."


def validated(project: Project, reader_log: Log) -> Project:
    """One that the solver and the writers can take, with its reader's messages. Raises `Refused` with every error."""
    refuse_errors(reader_log)
    project, log = with_printable_names(replace(project, messages=tuple(reader_log.messages))), Log()
    for structure in project.structures:
        report_out_of_range(structure.name, structure.model, log)
    refuse_errors(log)
    structures = tuple(replace(each, model=without_noise(each.model)) for each in project.structures)
    return replace(project, structures=structures)


def refuse_errors(log: Log) -> None:
    """Warnings are dropped: a file that was read only in part can give false ones."""
    if errors := [message for message in log.messages if message.level == "error"]:
        raise Refused([replace(message, text=shown(message.text)) for message in errors])


def shown(text: str) -> str:
    """With such characters spelt out, so that a message stays on one line."""
    return UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def with_printable_names(project: Project) -> Project:
    log = Log()
    names = _renamed("structure", [structure.name for structure in project.structures], log)
    cases = _renamed("case", [name for each in project.structures for name in _case_names(each.model)], log)
    structures = tuple(
        replace(
            each, name=names[each.name], model=_model(each.model, cases, log), printed=_texts("mark", each.printed, log)
        )
        for each in project.structures
    )
    title = _texts("title", project.title, log)
    if not log.messages:
        return project

    def renamed(stored: Iterable[Stored]) -> tuple[Stored, ...]:
        return tuple(replace(s, structure=names[s.structure], case=cases.get(s.case, s.case)) for s in stored)

    project = replace(
        project, stored_reactions=renamed(project.stored_reactions), stored_forces=renamed(project.stored_forces)
    )
    messages = (*(replace(each, text=shown(each.text)) for each in project.messages), *log.messages)
    return replace(project, structures=structures, title=title, messages=messages)


def _case_names(model: Model) -> list[str]:
    return [*model.cases, *model.vehicles, *model.combinations]


def _texts(owner: str, texts: Mapping[str, str], log: Log) -> dict[str, str]:
    return {key: _renamed(f"{owner}'s {key}", [text], log)[text] for key, text in texts.items()}


def _renamed(what: str, names: Iterable[str], log: Log) -> dict[str, str]:
    """Each name as it will be used. Names that differed still do."""
    result = {name: name for name in names}
    taken = set(result)
    for name in [name for name in result if UNPRINTABLE.search(name)]:
        wanted = UNPRINTABLE.sub(" ", name).strip() or "_"
        result[name] = new = free_name(wanted, taken)
        taken.add(new)
        text = f"The {what} {quoted(shown(name))} holds a line break or another control character"
        log.warn("assumed", f"{text}, and is written as {quoted(new)}.")
    return result


def _model(model: Model, cases: dict[str, str], log: Log) -> Model:
    def printable(what: str, names: tuple[str, ...]) -> tuple[str, ...]:
        renamed = _renamed(what, names, log)
        return tuple(renamed[name] for name in names)

    before = len(log.messages)
    joints, members = printable("joint", model.joint_names), printable("member", model.member_names)
    layers, sections = printable("layer", model.layers), printable("section", model.section_names)
    grades, (code,) = printable("grade", model.grades), printable("code", (model.code,))
    types = printable("case type", tuple(model.case_types.values()))
    loads = {
        cases[name]: replace(case, remarks=printable("remark", case.remarks)) for name, case in model.cases.items()
    }
    if len(log.messages) == before and all(cases[name] == name for name in _case_names(model)):
        return model
    sums = {
        cases[name]: {cases[case]: factor for case, factor in factors.items()}
        for name, factors in model.combinations.items()
    }
    return replace(
        model, joint_names=joints, member_names=members, layers=layers, section_names=sections, cases=loads,
        combinations=sums, grades=grades, code=code,
        vehicles={cases[name]: vehicle for name, vehicle in model.vehicles.items()},
        states={cases[name]: state for name, state in model.states.items()},
        limits=tuple(replace(each, cases=tuple(cases[name] for name in each.cases)) for each in model.limits),
        stability=replace(model.stability, mass={cases[name]: f for name, f in model.stability.mass.items()}),
        generated=tuple(cases[name] for name in model.generated),
        case_types={cases[name]: kind for name, kind in zip(model.case_types, types, strict=True)},
    )  # fmt: skip


def report_out_of_range(name: str, model: Model, log: Log) -> None:
    """Numbers that are each finite can still overflow once they are multiplied."""
    if len(far := np.flatnonzero((np.abs(model.joints) >= limits.COORDINATE).any(axis=1))):
        log.error("not-finite", f"In {name}, a coordinate of {model.name_joints(far)} is beyond {limits.COORDINATE:g}.")
        return
    if any((np.abs(outline) >= limits.COORDINATE).any() for outline in model.outlines):
        log.error("not-finite", f"In {name}, a plate has a corner beyond {limits.COORDINATE:g}.")
    for case, vehicle in model.vehicles.items():
        if len(vehicle.axles) > limits.AXLES:
            log.error("limit", f"Vehicle {case} has {len(vehicle.axles):,} axles; the limit is {limits.AXLES}.")
    with np.errstate(all="ignore"):
        errors = list(_member_errors(model)) or [*_load_errors(model), *_job_errors(model)]
    for error in errors:
        log.error("bad-model", f"In {name}, {error} is out of all range. {REMEDY}")


def without_noise(value: Any) -> Any:
    """A model, or any part of one, with zero for each number too small to divide by. What has none is not copied."""
    if isinstance(value, float):
        return 0.0 if 0 < abs(value) < SMALLEST else value
    if isinstance(value, np.ndarray):
        noise = (value != 0) & (np.abs(value) < SMALLEST)
        return np.where(noise, 0.0, value) if noise.any() else value
    if isinstance(value, tuple):
        changes = _changes(dict(enumerate(value)))
        return tuple(changes.get(k, each) for k, each in enumerate(value)) if changes else value
    if isinstance(value, dict):
        return value | changes if (changes := _changes(value)) else value
    if isinstance(value, Model | LoadCase | LineLoad | PointLoad):
        changes = _changes({field.name: getattr(value, field.name) for field in fields(value)})
        return replace(value, **changes) if changes else value
    return value


def _changes(parts: dict[Any, Any]) -> dict[Any, Any]:
    return {key: new for key, old in parts.items() if (new := without_noise(old)) is not old}


def _member_errors(model: Model) -> Iterator[str]:
    if len(short := np.flatnonzero(model.lengths < 1 / limits.COORDINATE)):
        yield f"the length of {model.name_members(short)}"
    elif len(model.beams) and len(long := np.flatnonzero(model.lengths > MOST_LENGTH_RATIO * model.lengths.min())):
        shortest = model.name_members([int(model.lengths.argmin())])
        yield f"the length of {model.name_members(long)}, beside that of {shortest},"
    if len(joints := np.flatnonzero(_out_of_range(_springs(model)).any(axis=1))):
        yield f"the spring at {model.name_joints(joints)}"
    if model.tolerance >= limits.COORDINATE:
        yield "the tolerance"
    named = np.zeros(len(model.members), bool)
    for field in SECTION_FIELDS:
        values = getattr(model, field)
        wrong = np.abs(values) > LARGEST if field in ("roll", "expansion", "unit_weight") else _out_of_range(values)
        if wrong.any():
            yield f"the {field} of {model.name_members(np.flatnonzero(wrong))} ({values[wrong][0]:g})"
        named |= wrong
    if len(members := np.flatnonzero(_out_of_range(_stiffnesses(model)).any(axis=0) & ~named)) and not len(short):
        yield f"the stiffness of {model.name_members(members)}"


def _job_errors(model: Model) -> Iterator[str]:
    for limit in model.limits:
        if not 1 / limits.COORDINATE < (limit.ratio or limit.length) < limits.COORDINATE:
            yield f"the {limit.kind} limit"
    if not all(1 / limits.COORDINATE < factor < limits.COORDINATE for factor in model.stability.mass.values()):
        yield "a factor of the mass"
    if design := model.design:
        amounts = [value for each in design.details for value in (each.major, each.minor, each.ltb, each.k, each.net)]
        amounts += [brace.spacing for brace in design.braces]
        if not all(1 / limits.COORDINATE < value < limits.COORDINATE for value in amounts if value):
            yield "a length or a factor of the design"
    for name, vehicle in model.vehicles.items():
        steps = [np.diff(each.stations) if each.at else model.lengths[list(each.members)] for each in vehicle.tracks]
        least, reach = min(each.min() for each in steps), _reach(model, vehicle) + sum(vehicle.gaps)
        if least < 1 / limits.COORDINATE or reach > MOST_LENGTH_RATIO * least:
            yield f"a gap, a station or a start of vehicle {name}"


def _reach(model: Model, vehicle: Vehicle) -> float:
    """No station of its tracks is further from zero."""
    return max(
        max(map(abs, track.stations)) if track.at else abs(track.start) + model.lengths[list(track.members)].sum()
        for track in vehicle.tracks
    )


def _springs(model: Model) -> Array:
    return np.hstack([model.springs, model.rotational_springs])


def _out_of_range(values: Array) -> Array:
    return (values != 0) & ~((np.abs(values) >= SMALLEST) & (np.abs(values) <= LARGEST))


def _stiffnesses(model: Model) -> Array:
    """A row for each of a member's axial, bending and torsional stiffnesses; zero where it has none."""
    lengths = model.lengths
    bending = [model.modulus * inertia / lengths**k for inertia in (model.inertia_y, model.inertia_z) for k in (1, 3)]
    of_beams = np.where(model.kinds == Kind.BEAM, [*bending, model.shear_modulus * model.torsion / lengths], 0.0)
    return np.vstack([model.modulus * model.area / lengths, of_beams])


def _load_errors(model: Model) -> Iterator[str]:
    """Each case's largest force, and the most that it could move the softest part, must both stay in range."""
    stiffnesses = np.concatenate([_stiffnesses(model).ravel(), _springs(model).ravel()])
    stiffest, softest = stiffnesses.max(), min(stiffnesses[stiffnesses > 0].min(), 1.0)
    peaks = {name: max(_forces(model, case, stiffest)) for name, case in model.cases.items()}
    peaks |= {name: sum(each.axles) + each.lane * _reach(model, each) for name, each in model.vehicles.items()}
    wrong = {name for name, peak in peaks.items() if not peak / softest <= LARGEST}
    for name, peak in peaks.items():
        if name in wrong or 0 < peak < SMALLEST:
            yield f"the load of case {name}, or the movement that it causes,"
    for name, case in model.cases.items():
        if any(line.end is not None and line.end < SMALLEST for line in case.lines):
            yield f"the end of a line load in case {name}"
    for name, factors in model.combinations.items():
        peak = sum(abs(factor) * peaks[case] for case, factor in factors.items())
        if wrong.isdisjoint(factors) and (not peak / softest <= LARGEST or 0 < peak < SMALLEST):
            yield f"a factor of combination {name}"


def _forces(model: Model, case: LoadCase, stiffest: float) -> Iterator[float]:
    """The largest of each kind of load, as a force."""
    longest = max(float(model.lengths.max()), 1.0)
    strains = (case.movements, case.misfit, case.temperature * model.expansion * model.lengths)
    yield from (np.abs(each).max() for each in (case.forces, case.moments))
    yield from (np.abs(each).max() * max(stiffest, 1.0) for each in strains)
    yield abs(case.self_weight) * (model.unit_weight * model.area * model.lengths).max()
    yield from (max(map(abs, (*line.w, *(line.w_end or ())))) * longest for line in case.lines)
    yield from (max(map(abs, (*point.force, *point.moment))) for point in case.points)
