"""Gathers what the checks found, and what they rested on."""

from functools import partial

import numpy as np

from ..arrays import Array, best_plane, groups
from ..findings import Finding, listed
from ..model.model import Kind, Model
from ..results.design import FULL, STATUSES, MemberGroup, MemberVerdict, Restraint, Spacing, Verdict
from .checking import Checking
from .restraints.out_of_plane import brace_coordinates

SLENDER = 20.0  # length over depth, which no ordinary truss reaches


def verdict_of(checking: Checking) -> Verdict:
    model, utilisations, count = checking.model, checking.utilisations, len(checking.model.members)
    members = tuple(map(utilisations.verdict, range(count)))
    assumptions = (*_of_the_analysis(checking), *_of_the_restraints(checking), *utilisations.assumed)
    return Verdict(
        code=checking.code.name,
        members=members,
        groups=_groups(checking, members),
        omissions=(*checking.omissions, *_left_out(model)),
        assumptions=(*assumptions, "Connections and fatigue are not checked."),
        restraints=_restraints(checking),
        spacings=_spacings(checking),
        weight=weight_of(checking, np.arange(count)),
        _work=partial(utilisations.worked, model),
    )


def findings_of(model: Model, verdict: Verdict) -> list[Finding]:
    by_reason: dict[str, list[int]] = {}
    for number, member in enumerate(verdict.members):
        if member.ratio is None:
            by_reason.setdefault(member.reason, []).append(number)
    findings = [Finding("warning", "not-checked", text) for text in verdict.omissions]
    for reason, members in by_reason.items():
        text = f"NOT CHECKED, {model.name_members(members)}: {reason}."
        findings.append(Finding("warning", "not-checked", text, members=tuple(members)))
    return findings + [
        Finding("info" if each.passes else "warning", "sizing", f"{each.line}: {each.remark}", members=each.members)
        for each in verdict.chosen
        if each.remark
    ]


def weight_of(checking: Checking, members: Array) -> float:
    """A member with no density is taken to weigh what its shape is listed at."""
    model, design = checking.model, checking.design
    listed_weight = checking.sections.sizes("unit_weight") * design.metres**3 / design.newtons
    return float(
        (np.where(model.unit_weight > 0, model.unit_weight, listed_weight) * model.area * model.lengths)[members].sum()
    )


def _groups(checking: Checking, members: tuple[MemberVerdict, ...]) -> tuple[MemberGroup, ...]:
    model, found = checking.model, []
    alike: dict[tuple[str, str, str], list[int]] = {}
    for member in range(len(members)):
        own = checking.sections.of(member)
        name = (model.section_names[member] if model.section_names else "") or (
            own.section.shape.name if own.section else ""
        )
        alike.setdefault((model.layers[member] if model.layers else "", name, own.material.grade), []).append(member)
    for key, numbers in alike.items():
        ratios = np.array([-1.0 if (ratio := members[each].ratio) is None else ratio for each in numbers])
        status = max((members[each].status for each in numbers), key=STATUSES.index)
        unchecked = tuple(each for each in numbers if members[each].ratio is None)
        # Of mirror images the first, though second order leaves them a little apart; but a failure before any pass.
        is_worst = (ratios >= ratios.max() - 1e-6 * abs(ratios.max())) & ((ratios > FULL) == (ratios.max() > FULL))
        governing = numbers[int(is_worst.argmax())]
        found.append(MemberGroup(*key, tuple(numbers), governing, status, unchecked))
    return tuple(found)


def _left_out(model: Model) -> list[str]:
    left = model.left_out_of(model.of_state("ULS"))
    return [f"No ULS combination holds {listed('case', left)}, so the design leaves that load out."] if left else []


def _of_the_analysis(checking: Checking) -> list[str]:
    analysis, model = checking.analysis, checking.model
    order = (
        "second order (P-Δ, P-δ)"
        if analysis.is_second_order
        else "first order, as the sway buckling factor is 10 or more"
    )
    directions = "each way" if model.normal is not None else "each way in both directions"
    texts = checking.code.analysis_assumptions(model, order, analysis.imperfection, directions)
    if model.vehicles:
        texts.append("A vehicle is checked at each position to first order, and in full at those that govern a member.")
    if (model.kinds == Kind.BAR).any():
        texts.append(
            "A bar bends as a simple span under a load between its joints, but not under its own weight alone."
        )
    return texts


def _of_the_restraints(checking: Checking) -> list[str]:
    restraints, model, details = checking.restraints, checking.model, checking.sections.details
    texts = ["K = 1 between a member's restraints, unless given. Supports are taken to restrain twist."]
    if model.normal is not None:
        texts.append("Out of the plane, the only restraints are supports, BRACED, and a chord for its webs.")
    elif len(model.beams) and not checking.sections.is_closed[model.beams].all():
        texts.append("A beam restrains another's twist only if it is not released there, and is stiff enough.")
    if len(restraints.flange.at) or np.isfinite(restraints.flange.spacing).any():
        texts.append(
            "A brace on the upper or outer flange stops lateral buckling only where that flange is in compression."
        )
    if restraints.braced.skips_splices:
        texts.append("BRACED is no restraint at a bare splice.")
    if checking.lengths.elastic.is_used:
        texts.append("A member on elastic restraints takes Ncr = αcr·N, from the lowest mode that bends it.")
    if checking.lengths.lattice.is_used:
        texts.append("The lattice can buckle as a whole, so its chords take Ncr = αcr·N if that is lower.")
    elif len(model.beams) and restraints.framing.is_chord.sum() > 1 and _is_mast_like(model):
        texts.append("No bow is given to a lattice as a whole. See its buckling factor, with SOLVE BUCKLING=1.")
    if (details.k > 0).any():
        texts.append(
            f"K is given as {', '.join(f'{k:g}' for k in np.unique(details.k[details.k > 0]))} for some members."
        )
    return texts


def _is_mast_like(model: Model) -> bool:
    along = np.ptp(model.joints @ best_plane(model.joints)[1].T, axis=0)
    return bool(along[0] > SLENDER * along[1] > 0)


def _restraints(checking: Checking) -> tuple[Restraint, ...]:
    """One for each place, the stiffest that is there."""
    restraints, model = checking.restraints, checking.model
    runs, braced = restraints.runs, restraints.braced
    found: dict[tuple[float, ...], Restraint] = {}
    on_flange = checking.sections.is_form("I", "channel")[braced.member] & ~braced.on_both_flanges
    # Webs that end at a purlin are listed there too, but it is the chord's flange that it restrains.
    is_asked = np.isin(braced.member, [member for brace in checking.design.braces for member in brace.members])
    ends_there = np.where(braced.node >= 0, runs.is_end[braced.node], False)
    coordinates = brace_coordinates(runs, braced)
    for index in np.lexsort([~on_flange, ends_there, ~is_asked]).tolist():
        place = _as_place(coordinates[index])
        found.setdefault(place, Restraint("flange" if on_flange[index] else "brace", place, int(braced.member[index])))
    is_elastic = checking.lengths.elastic.is_elastic.any(axis=1) & checking.lengths.elastic.is_used
    is_carried = (
        restraints.is_carried & ~restraints.can_topple[runs.member] & (model.kinds[runs.member] != Kind.TENSION)
    )
    for kind, nodes in (("support", model.supported[runs.joint]), ("elastic", is_elastic), ("member", is_carried)):
        for node in np.flatnonzero(nodes).tolist():
            place = _as_place(model.joints[runs.joint[node]])
            if kind == "support" or place not in found:
                found[place] = Restraint(kind, place, int(runs.member[node]))  # type: ignore[arg-type]
    return tuple(found.values())


def _as_place(point: Array) -> tuple[float, ...]:
    return tuple((np.round(point, 7) + 0.0).tolist())


def _spacings(checking: Checking) -> tuple[Spacing, ...]:
    restraints, details = checking.restraints, checking.sections.details
    given = details.minor if checking.model.normal is None else details.out_of_plane(restraints.depth_axis)
    any_brace = np.minimum(restraints.flexural[0].spacing, restraints.flexural[1].spacing)
    tables = {
        "brace": restraints.twist.spacing,
        "flange": np.where(any_brace < restraints.twist.spacing, any_brace, np.inf),
        "given": np.where(given > 0, given, np.inf),
    }
    return tuple(
        Spacing(kind, tuple(members.tolist()), float(spacing[members[0]]))  # type: ignore[arg-type]
        for kind, spacing in tables.items()
        for members in groups(np.unique(spacing, return_inverse=True)[1])
        if np.isfinite(spacing[members[0]])
    )
