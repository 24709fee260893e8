"""The steel design in words and tables: ratios, what is not checked and why, and the sections that were chosen."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from analysis import Model, Solution
from analysis.findings import counted, listed
from analysis.results.design.checks import FULL
from analysis.results.design.verdict import Chosen, Verdict

from ..job import CODES, NOT_COVERED, overall
from ..order import natural
from ..paper.notation import Notation
from ..paper.tables import Table
from .compact import Scheduled, by_names

SUBJECT = "Steel design"
OWN_ANALYSIS = "The forces drawn and tabled are those of the ordinary analysis. Design has its own, which may differ."
SHORT_WORDS = ("a", "an", "as", "at", "by", "if", "in", "it", "no", "of", "on", "to")
MOST_NAMES, MOST_REASONS = 6, 4
MOST_ROWS = 60  # of a structure too large to schedule whole, besides the worst of each group


def ratio_text(ratio: float, decimals: int = 2) -> str:
    """A failure never reads 1.00."""
    if ratio >= 99:
        return ">99"
    return f"{max(ratio, 1 + 10**-decimals) if ratio > FULL else ratio:.{decimals}f}"


def sentence(text: str) -> str:
    return f"{text.rstrip('.')}."


def capital(text: str) -> str:
    """Only a word gets one: a symbol such as fy or b/t keeps its case."""
    first = text.partition(" ")[0].rstrip(",:").replace("-", "")
    is_word = first.isascii() and first.isalpha() and (len(first) > 2 or first in SHORT_WORDS)
    return text[0].upper() + text[1:] if is_word else text


def clause_text(clause: str) -> str:
    """Nothing for a check that has no number, as of a structure that buckles."""
    return f"clause {clause}" if any(map(str.isdigit, clause)) else ""


def assumption_texts(model: Model, verdict: Verdict) -> list[str]:
    """What is never checked is said beside the result."""
    texts = [OWN_ANALYSIS, *(sentence(text) for text in verdict.assumptions if text != NOT_COVERED)]
    if (design := model.design) and design.code == "EN1993":
        texts.append(f"γM0 = {design.gamma0:g}, γM1 = {design.gamma1:g}, γM2 = {design.gamma2:g}.")
    return texts


def worst_of(verdict: Verdict, members: Iterable[int]) -> int | None:
    """The one with the greatest ratio, if any has one. Of equals, it is the one that the report works."""
    leading = {group.governing for group in verdict.groups}
    ratios = {m: ratio for m in members if (ratio := verdict.members[m].ratio) is not None}
    return max(ratios, key=lambda m: (ratios[m], m in leading), default=None)


def member_text(model: Model, member: int) -> str:
    """The summary's views number the joints, and not the members."""
    return f"member {model.member_name(member)} (joints {'–'.join(map(model.joint_name, model.members[member]))})"


def members_text(model: Model, members: Sequence[int]) -> str:
    """By layer, where they are all of their layers."""
    layers = {model.layers[member] for member in members} if model.layers else set()
    if 0 < len(layers) <= MOST_NAMES and sum(layer in layers for layer in model.layers) == len(members):
        return ", ".join(sorted(layers, key=natural))
    return listed("member", sorted(map(model.member_name, members), key=natural), MOST_NAMES)


def governing_text(model: Model, verdict: Verdict) -> str:
    if (member := verdict.governing) is None:
        return "No member could be checked."
    found = verdict.members[member]
    scope = " of those checked" if any(each.ratio is None for each in verdict.members) else ""
    where = filter(None, (model.layers[member] if model.layers else "", member_text(model, member)))
    check = filter(None, (found.what, clause_text(found.clause), found.case))
    return f"Greatest ratio{scope} {ratio_text(found.ratio or 0.0)}: {', '.join(where)}. {sentence(', '.join(check))}"


def failures_text(model: Model, verdict: Verdict) -> str:
    failed = [member for member, found in enumerate(verdict.members) if found.status == "fail"]
    if len(failed) < 2:
        return ""
    return f"{len(failed):,} members fail: {members_text(model, failed).removeprefix('members ')}."


def reasons(verdict: Verdict) -> dict[str, list[int]]:
    """The members under each reason for which something is NOT CHECKED, the commonest first."""
    found = defaultdict(list)
    for member, each in enumerate(verdict.members):
        if each.reason or each.ratio is None:
            found[each.reason].append(member)
    return dict(sorted(found.items(), key=lambda pair: -len(pair[1])))


def unchecked_texts(model: Model, verdict: Verdict, most: int | None = MOST_REASONS) -> list[str]:
    every, texts = list(reasons(verdict).items()), []
    for reason, members in every[:most]:
        texts.append(sentence(f"{capital(members_text(model, members))}: {reason}"))
    if rest := every[len(texts) :]:
        count = counted(sum(len(members) for _, members in rest), "more member")
        texts.append(f"{count}, for other reasons: see the schedule of member checks.")
    return texts + [sentence(capital(text)) for text in verdict.omissions]


def chosen_text(chosen: Chosen, notation: Notation) -> str:
    """The line to paste, with a comment. A bare number after # would be read as part of a name."""
    remark = chosen.remark or ("" if chosen.passes else "it does not pass")
    return f"{chosen.line}  # weighs {notation.weight(chosen.weight)}. {remark and sentence(capital(remark))}".rstrip()


def design_paragraphs(solution: Solution, most: int | None = MOST_REASONS) -> list[tuple[str, str, str]]:
    if (verdict := solution.design) is None:
        return []
    model, result = solution.model, overall(solution)
    parts = (f"RESULT: {result}. Members to {CODES[verdict.code]}.", governing_text(model, verdict))
    text = " ".join(filter(None, (*parts, failures_text(model, verdict), NOT_COVERED)))
    gaps = [("", f"NOT CHECKED: {each}", "fault") for each in unchecked_texts(model, verdict, most)]
    return [("", text, "text" if result == "PASS" else "fault"), *gaps]


def check_tables(setting: Scheduled) -> Iterator[Table]:
    """Each member's governing check, and the lengths that it used."""
    if (verdict := setting.selection.solution.design) is None:
        return
    model, notation = setting.model, setting.job.notation
    marks = {reason: f"({k})" for k, reason in enumerate(reasons(verdict), start=1)}
    members = range(len(model.members)) if setting.labelled is None else _worst(verdict)
    rows, short = [], by_names(setting)
    for member in sorted(members, key=lambda each: natural(model.member_name(each))):
        found = verdict.members[member]
        ratio = "NC" if found.ratio is None else ratio_text(found.ratio) + (" FAIL" if found.status == "fail" else "")
        mark = marks[found.reason] if found.reason or found.ratio is None else ""
        lengths = [notation.dimension(each) if each else "" for each in (found.major, found.minor, found.ltb)]
        joints = "–".join(map(model.joint_name, model.members[member]))
        by = short(found.case)
        rows.append([model.member_name(member), joints, f"{ratio} {mark}".rstrip(), found.clause, by, *lengths])
    headings = ["No.", "Joints", "Ratio", "Clause", "By", "L\nmajor", "L\nminor", "L\nLTB"]
    kept = [k for k in range(len(headings)) if any(row[k] for row in rows)]
    unit = "" if notation.imperial or not notation.length.name else f", in {notation.length.name},"
    ltb = ", and for lateral-torsional buckling (LTB)" if len(headings) - 1 in kept else ""
    notes = [f"Lengths{unit} are those used where the check governs: for buckling about each axis{ltb}."]
    notes = notes if kept[-1] > headings.index("By") else []
    notes += [short.note] if short.note and headings.index("By") in kept else []
    if len(rows) < len(model.members):
        notes.append(f"These are the worst {len(rows)} of {len(model.members):,} members; the JSON file has all.")
    notes += ["NC is NOT CHECKED."] if marks else []
    notes += [sentence(f"{mark} Not checked: {reason}") for reason, mark in marks.items()]
    yield Table(
        f"MEMBER CHECKS, {CODES[verdict.code]}",
        [headings[k] for k in kept],
        [[row[k] for k in kept] for row in rows],
        [column for column, k in enumerate(kept) if k <= headings.index("By")],
        " ".join(notes),
        SUBJECT,
    )


def _worst(verdict: Verdict) -> set[int]:
    order = sorted(range(len(verdict.members)), key=lambda member: -(verdict.members[member].ratio or 0.0))
    samples = [members[0] for members in reasons(verdict).values()]
    return {*order[:MOST_ROWS], *samples[:MOST_ROWS], *(group.governing for group in verdict.groups[:MOST_ROWS])}
