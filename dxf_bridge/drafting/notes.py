"""A model's sections, vehicles, design and combinations, as the notes that give them back."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np

from analysis import Brace, Kind, Limit, Model, Track
from analysis.arrays import Array
from analysis.combining.actions import Action
from analysis.combining.codes import code_combinations
from analysis.design.codes import code_of
from analysis.design.member_sections import details_of
from analysis.model.model import state_by_name
from analysis.model.units import GRAVITY
from analysis.sections import find_shape

from ..messages import free_name
from ..notes.kinds import DETAIL_FIELDS, PROPERTIES
from ..units import PER_VOLUME, PRESSURE, Units
from .drafter import Drafter, number, pairs_text

FROM_THE_CATALOGUE = ("I", "IY", "IZ", "J", "DENSITY")  # so where the model has none, the note must say 0
Layers = Mapping[str, Array]  # the members on each


def section_keys(model: Model, member: int, roll: float, units: Units) -> dict[str, str]:
    """Every property is written out, since what is given wins over the catalogue."""
    name, grade = model.section_names[member], model.grades[member] if model.grades else ""
    listed = bool(name and find_shape(name))
    keys = {"NAME": name if model.has_sections or not listed else "", "GRADE": grade}
    if model.has_sections:
        values = {key: float(getattr(model, field)[member]) for key, field in PROPERTIES.items()} | {"ROLL": roll}
        keys |= _properties(values, units, listed, any(case.self_weight for case in model.cases.values()))
    return {key: text for key, text in keys.items() if text} | {"TYPE": Kind(model.kinds[member]).name}


def _properties(values: dict[str, float], units: Units, listed: bool, weighed: bool) -> dict[str, str]:
    if not values["J"] or np.isclose(values["G"], values["E"] / 2.6, rtol=1e-13):
        del values["G"]
    if values["IY"] == values["IZ"]:
        values["I"], _ = values.pop("IY"), values.pop("IZ")
    texts = {key: number(value) for key, value in values.items() if value or (listed and key in FROM_THE_CATALOGUE)}
    if units.length and units.force and ("DENSITY" in texts or weighed):
        texts["DENSITY"] = f"{values['DENSITY'] * units.size(PER_VOLUME) / GRAVITY:.13g} kg/m3"
    if units.length in ("mm", "cm", "m") and units.force:
        for keys, unit, size in ((("E", "G"), "GPa", 1e9), (("FY", "FU"), "MPa", 1e6)):
            texts |= {key: f"{values[key] * units.size(PRESSURE) / size:.13g} {unit}" for key in keys if key in texts}
    return texts


def vehicle_members(model: Model) -> Iterator[Array]:
    """For each vehicle, which members are its path or carry it. They need layers of their own."""
    for vehicle in model.vehicles.values():
        yield np.isin(np.arange(len(model.members)), [member for track in vehicle.tracks for member in track.members])


def draw_vehicles(drafter: Drafter, drawn: Sequence[tuple[Model, Layers]], taken: set[str]) -> None:
    """A vehicle that crosses several structures is one note, which gives each of them its whole load."""
    for name in dict.fromkeys(name for model, _ in drawn for name in model.vehicles):
        paths: list[str] = []
        onto: list[str] = []
        own_layer = free_name("PATH", taken, "-")
        crossed = [(model, layers) for model, layers in drawn if name in model.vehicles]
        for model, layers in crossed:
            for track in model.vehicles[name].tracks:
                loaded = [layer for layer, members in layers.items() if np.isin(members, track.members).any()]
                if not track.at or _is_on_joints(model, track):
                    paths += loaded
                    onto += ["JOINTS"] if track.at else []
                    continue
                taken.add(own_layer)
                for start, end in pairwise(_points_along(model, track.members, track.at).tolist()):
                    drafter.path(own_layer, start, end)
                paths.append(own_layer)
                onto += loaded
        vehicle = crossed[0][0].vehicles[name]
        keys = {
            "CASE": name,
            "LAYER": ",".join(dict.fromkeys(paths)),
            "ONTO": ",".join(dict.fromkeys(onto)),
            "AXLES": ", ".join(map(number, vehicle.axles)),
            "GAPS": ", ".join(map(number, vehicle.gaps)),
            "LANE": number(vehicle.lane) if vehicle.lane else "",
        }
        drafter.note(f"MOVING {pairs_text({key: text for key, text in keys.items() if text})}")


def _is_on_joints(model: Model, track: Track) -> bool:
    """It runs along members end to end, and bears on the first end of each and on the far end of the last."""
    steps = model.lengths[list(track.members[:-1])]
    return track.members[-1] == track.members[-2] and np.allclose(np.diff(track.stations), steps, rtol=1e-9, atol=0)


def _points_along(model: Model, members: Sequence[int], at: Sequence[float]) -> Array:
    shares = np.array(at) / model.lengths[list(members)]
    return model.joints[model.members[list(members), 0]] + shares[:, None] * model.runs[list(members)]


def design_note(models: Sequence[Model]) -> Iterator[str]:
    """One serves the whole drawing, so it is that of the first structure which has a design."""
    for design in [model.design for model in models if model.design][:1]:
        factors = {key.upper(): number(getattr(design, key)) for key in code_of(design).partial_factors}
        yield f"DESIGN {pairs_text({'CODE': design.code, **factors})}"


def detail_table(model: Model) -> Array:
    """A row for each member. Zero is not given."""
    return np.column_stack(details_of(model, model.design)) if model.design else np.zeros((len(model.members), 7))


def detail_keys(row: Array) -> dict[str, str]:
    *amounts, connectors, at_centre = row.tolist()
    keys = {key: number(value) for key, value in zip(DETAIL_FIELDS, amounts, strict=True) if value}
    if connectors:  # the table counts one more, since none is a number too
        keys["CONNECTORS"] = number(connectors - 1)
    return keys | ({"LOADED": "CENTRE"} if at_centre else {})


def braces_along(model: Model) -> list[Brace]:
    """Those that restrain whole members. They are written for layers, so their members need layers of their own."""
    return [brace for brace in model.design.braces if brace.members and not brace.at] if model.design else []


def braced_points(model: Model, both_flanges: bool) -> Array:
    """Where the other braces are."""
    points = [np.zeros((0, 3))]
    for brace in (each for each in model.design.braces if each.both_flanges == both_flanges) if model.design else ():
        points.append(model.joints[list(brace.joints)])
        if brace.at:
            points.append(_points_along(model, brace.members, brace.at))
    return np.vstack(points)


def draw_braces(drafter: Drafter, model: Model, layers: Layers) -> None:
    for brace in braces_along(model):
        keys = {"LAYER": ",".join(layer for layer, members in layers.items() if members[0] in brace.members)}
        if brace.spacing:
            keys["SPACING"] = number(brace.spacing)
        drafter.note(f"BRACED {pairs_text(keys | _flange(brace.both_flanges))}")
    for both_flanges in (False, True):
        for point in braced_points(model, both_flanges):
            drafter.block("BRACED", point, "SUPPORTS", _flange(both_flanges))


def _flange(both: bool) -> dict[str, str]:
    return {"FLANGE": "BOTH"} if both else {}


def combination_notes(models: Sequence[Model]) -> Iterator[str]:
    generated: set[str] = set()
    if code_is_enough(models):
        code, rule = _code_and_rule(models[0])
        generated = {name for model in models for name in model.generated}
        yield f"COMBO CODE={code}" + (f" RULE={rule}" if rule != "6.10" else "")
        yield from (f"CASE NAME={name} TYPE={kind}" for name, kind in _types(models).items())
    states = {name: state for model in models for name, state in model.states.items()}
    for name, factors in _sums(models).items():
        if name not in generated:
            terms = " + ".join(f"{number(factor)} {case}" for case, factor in factors.items()).replace("+ -", "- ")
            state = f" STATE={states[name]}" if states[name] != state_by_name(name) else ""
            yield f"COMBO NAME={name}{state} SUM={terms}"
    yield from dict.fromkeys(_limit_note(limit) for limit in _limits(models))
    yield from _solve_note(models)


def _solve_note(models: Sequence[Model]) -> Iterator[str]:
    """One serves the whole drawing, so it asks for the most that any structure does."""
    settings = [model.stability for model in models if not model.stability.is_linear]
    if not settings:
        return
    mass = {case: factor for each in reversed(settings) for case, factor in each.mass.items()}
    values = {
        "ORDER": 2 * any(each.order == 2 for each in settings),
        "BUCKLING": max(each.buckling for each in settings),
        "MODES": max(each.modes for each in settings),
        "MASS": " + ".join(f"{number(factor)} {case}" for case, factor in mass.items()),
    }
    yield " ".join(["SOLVE", *(f"{key}={value}" for key, value in values.items() if value)])


def code_is_enough(models: Sequence[Model]) -> bool:
    """Whether the code and the cases' types make just the same combinations again.

    A model does not keep GROUP, PSI0 or ABSENT, and its generated combinations may have been edited.
    """
    sums, types = _sums(models), _types(models)
    generated = {name: sums[name] for model in models for name in model.generated}
    if not generated or types.keys() != {name for model in models for name in (*model.cases, *model.vehicles)}:
        return False
    if any(model.states[name] != state_by_name(name) for model in models for name in model.generated):
        return False
    code, rule = _code_and_rule(models[0])
    try:
        actions = [Action(name, kind) for name, kind in types.items()]
        return code_combinations(code, actions, rule, sums.keys() - generated.keys()) == generated
    except ValueError:
        return False


def _code_and_rule(model: Model) -> tuple[str, str]:
    code, parted, rest = model.code.partition("-6.10")
    return code, f"6.10{rest}" if parted else "6.10"


def _types(models: Sequence[Model]) -> dict[str, str]:
    return {name: kind for model in models for name, kind in model.case_types.items()}


def _sums(models: Sequence[Model]) -> dict[str, dict[str, float]]:
    """A structure that a vehicle does not cross lacks that term."""
    sums: dict[str, dict[str, float]] = {}
    for model in models:
        for name, factors in model.combinations.items():
            sums.setdefault(name, {}).update(factors)
    return sums


def _limits(models: Sequence[Model]) -> list[Limit]:
    """Without those that are another structure's, less a vehicle."""
    every = list(dict.fromkeys(limit for model in models for limit in model.limits))

    def is_part(limit: Limit, other: Limit) -> bool:
        alike = (limit.kind, limit.ratio, limit.length) == (other.kind, other.ratio, other.length)
        return alike and set() < set(limit.cases) < set(other.cases)

    return [limit for limit in every if not any(is_part(limit, other) for other in every)]


def _limit_note(limit: Limit) -> str:
    size = f"{'H' if limit.kind == 'sway' else 'L'}/{number(limit.ratio)}" if limit.ratio else number(limit.length)
    return f"LIMIT {limit.kind.upper()}={size}" + (f" CASE={', '.join(limit.cases)}" if limit.cases else "")
