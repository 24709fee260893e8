"""What format 2 of model JSON adds to a structure: vehicles, limit states, limits, the kind of analysis and so on."""

from typing import Any

from analysis import Limit, Model, Stability, Track, Vehicle
from analysis.model.model import state_by_name
from analysis.model.units import GRAVITY, METRES

from .json_design import design_keys
from .json_text import given


def job_keys(model: Model) -> dict[str, Any]:
    """Only those that the model uses."""
    names, cases = model.member_names, {*model.cases, *model.vehicles}
    return given(
        vehicles={
            name: given(axles=vehicle.axles, gaps=vehicle.gaps, lane=vehicle.lane)
            | {"tracks": [_track(track, names) for track in vehicle.tracks]}
            for name, vehicle in model.vehicles.items()
        },
        states={name: state for name, state in model.states.items() if state != state_by_name(name)},
        limits=[given(kind=each.kind, ratio=each.ratio, length=each.length, cases=each.cases) for each in model.limits],
        code=model.code,
        generated=model.generated,
        case_types={name: kind for name, kind in model.case_types.items() if name in cases},
        stability=_stability_keys(model.stability),
        design=design_keys(model),
    )


def _stability_keys(asked: Stability) -> dict[str, Any]:
    """Gravity follows from the length unit."""
    order = {"order": asked.order} if asked.order != 1 else {}
    return order | given(buckling=asked.buckling, modes=asked.modes, mass=dict(asked.mass))


def _stability(data: dict[str, Any], length: str | None) -> Stability:
    modes, mass = data.get("modes", 0), {case: float(factor) for case, factor in data.get("mass", {}).items()}
    if mass and not modes:
        raise ValueError('its mass is used only for natural frequencies; add "modes": 3, or leave the mass out')
    if modes and not length:
        raise ValueError('modes need gravity, and so a length unit, as in "units": {"length": "m"}')
    gravity = GRAVITY / METRES[length] if modes and length else 0.0
    return Stability(data.get("order", 1), data.get("buckling", 0), modes, mass, gravity)


def _track(track: Track, names: tuple[str, ...]) -> dict[str, Any]:
    members = [names[member] for member in track.members]
    return given(members=members, at=track.at, stations=track.stations, start=track.start)


def job_fields(data: dict[str, Any], member: dict[str, int], length: str | None) -> dict[str, Any]:
    """The model's fields of the same names. Raises `ValueError` for one that makes no sense."""
    return {
        "vehicles": {name: _vehicle(name, each, member) for name, each in data.get("vehicles", {}).items()},
        "states": data.get("states", {}),
        "limits": tuple(
            Limit(each["kind"], float(each.get("ratio", 0)), float(each.get("length", 0)), each.get("cases", ()))
            for each in data.get("limits", ())
        ),
        "code": data.get("code", ""),
        "generated": tuple(data.get("generated", ())),
        "case_types": data.get("case_types", {}),
        "stability": _stability(data.get("stability", {}), length),
    }


def _vehicle(name: str, data: dict[str, Any], member: dict[str, int]) -> Vehicle:
    try:
        tracks = tuple(
            Track(
                tuple(member[each] for each in track["members"]),
                track.get("at", ()),
                track.get("stations", ()),
                float(track.get("start", 0)),
            )
            for track in data["tracks"]
        )
        return Vehicle(tracks, data.get("axles", ()), data.get("gaps", ()), float(data.get("lane", 0)))
    except ValueError as error:
        raise ValueError(f"in vehicle {name}, {error}") from None
