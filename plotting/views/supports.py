"""Support symbols."""

import math

import numpy as np

from analysis.arrays import Array, unit
from analysis.solver.assembly import turning_joints

from ..paper.labels import beside
from ..paper.scene import Symbol, circle
from ..paper.symbols import SUPPORTS, across
from .canvas import Canvas

MOST_SYMBOLS = 150


def draw_supports(canvas: Canvas, described: bool = False) -> None:
    model, is_plane = canvas.model, canvas.model.normal is not None
    joints, turning = canvas.shown(np.flatnonzero(model.supported)), turning_joints(model)
    if len(joints) > MOST_SYMBOLS:
        canvas.items += [circle(canvas.points[joint], 0.7, "support", "solid") for joint in joints]
        canvas.notes.append("Dots are supports.")
        return
    up = canvas.direction(model.up)
    down = np.array([0.0, -1.0]) if up is None else -up
    for joint in joints:
        restrained = model.support_axes[joint][model.fixed[joint, :3]]
        clamped = turning[joint] and (
            model.fixed[joint, 3:].all()
            if model.normal is None
            else (model.fixed[joint, 3:] @ np.abs(model.normal)) > 0
        )
        seen = [direction for direction in map(canvas.direction, restrained) if direction is not None]
        whole = len(restrained) == 3 or (
            is_plane and len(seen) > 1 and np.linalg.matrix_rank(np.array(seen), 1e-6) == 2
        )
        outward = canvas.outward(joint)
        if whole:
            side = np.eye(2)[np.abs(outward).argmax()] * np.sign(outward[np.abs(outward).argmax()])
            is_turned = (clamped and canvas.is_flat) or _blocked(canvas, joint, down)
            _put(canvas, joint, "FIXED" if clamped else "PIN", side if is_turned else down)
        else:
            for direction in seen[:1] if is_plane else seen:
                upright = abs(direction @ down) > (0.5 if is_plane else 0.999) and (is_plane or up is not None)
                name = "SLIDER" if clamped else "ROLLER" if upright or is_plane else "LINK"
                side = down if upright and not _blocked(canvas, joint, down) else outward
                _put(canvas, joint, name, _towards(direction, side))
            if clamped and not seen:
                _put(canvas, joint, "CLAMP", down)
        for axis in np.flatnonzero(model.springs[joint]):
            if (along := canvas.direction(np.eye(3)[axis])) is not None:
                _put(canvas, joint, "SPRING", _towards(along, down if abs(along @ down) > 0.9 else outward))
        if model.rotational_springs[joint].any():
            _put(canvas, joint, "SPIRAL", _free_side(canvas, joint, down))
        if described and (text := _description(canvas, joint)):
            canvas.labels.append(beside(text, "name", canvas.points[joint], down, 7.0))


def _towards(line: Array, side: Array) -> Array:
    """Of the two senses of a line, that which leans to this side."""
    return line * math.copysign(1, line @ side)


def _leaving(canvas: Canvas, joint: int) -> Array:
    """The direction of each member from the joint."""
    ends = canvas.model.members[(canvas.model.members == joint).any(axis=1)]
    return unit(canvas.points[ends.sum(axis=1) - joint] - canvas.points[joint])


def _blocked(canvas: Canvas, joint: int, direction: Array) -> bool:
    """Whether members leave the joint that way and none the other, as at the top of a hanger."""
    towards = _leaving(canvas, joint) @ direction
    return bool(canvas.is_flat and towards.max() > 0.85 and towards.min() > -0.85)


def _free_side(canvas: Canvas, joint: int, down: Array) -> Array:
    """Downwards, or to the side or the top that is furthest from the joint's members and other symbols."""
    taken = [*_leaving(canvas, joint), *(side for side, _ in canvas.symbols.get(joint, ()))]
    outer = _towards(across(down), canvas.points[joint] - canvas.centre)
    return min((down, outer, -outer, -down), key=lambda side: round(float((np.array(taken) @ side).max()), 3))


def _description(canvas: Canvas, joint: int) -> str:
    model = canvas.model
    parts = [
        f"K{'XYZ'[axis]} {canvas.notation.spring.given(model.springs[joint, axis])}"
        for axis in np.flatnonzero(model.springs[joint])
    ]
    parts += [
        f"KR{'XYZ'[axis]} {canvas.notation.rotational_spring.given(model.rotational_springs[joint, axis])}"
        for axis in np.flatnonzero(model.rotational_springs[joint])
    ]
    restrained = model.support_axes[joint][model.fixed[joint, :3]]
    if (
        len(restrained) == 1
        and model.normal is not None
        and np.abs(restrained).max() < 1 - 1e-9
        and abs(restrained[0] @ model.up) > 1e-9
    ):
        right, up = model.plane_axes[:2] @ restrained[0]
        parts.append(f"slope {math.degrees(math.atan(-right / up)):.4g}°")
    return ", ".join(parts)


def _put(canvas: Canvas, joint: int, name: str, side: Array) -> None:
    half, depth, parts = SUPPORTS[name]
    point = canvas.points[joint]
    canvas.items.append(Symbol(name, point[0], point[1], math.degrees(math.atan2(side[0], -side[1])), "support", parts))
    canvas.reserve(point, point + depth * side, half)
    canvas.symbols.setdefault(joint, []).append((side, depth))
