"""What an index says of each structure."""

from dataclasses import dataclass

from analysis.design.status import structure_status
from analysis.findings import counted
from analysis.results.design.verdict import Verdict
from analysis.serviceability.limits import worst_check

from ..job import CODES, Job, Subject
from ..paper.notation import short
from ..tables.design import clause_text, ratio_text
from ..tables.stability import factor_text, worst_first
from ..views.setting import Setting

RESULTS = {"none": "Analysed", "pass": "Limits met", "fail": "FAIL", "incomplete": "NOT CHECKED"}


@dataclass(frozen=True)
class Entry:
    mark: str
    result: str
    remark: str = ""
    quantity: str = ""
    span: str = ""
    weight: str = ""  # of one
    first: int = 0  # its first page in the drawing's PDF, from 0
    pages: int = 0
    source: str = ""
    drawing: str = ""  # its number and title
    code: str = ""  # that it is designed to
    passes: bool = False  # nothing fails, and all that was asked for was done


def solved_entry(setting: Setting) -> Entry:
    job, model, notation = setting.job, setting.model, setting.job.notation
    check = worst_check(setting.solution.limits)
    spans = [span.length for span in setting.selection.all_spans if span.what == "span"]
    weight = (model.unit_weight * model.area * model.lengths).sum() if model.unit_weight.all() else 0.0
    remarks = [_warnings(job, setting.subject)]
    if check and check.ratio is not None:
        remarks.insert(0, f"{check.limit.kind.capitalize()} {short(check.ratio, 2)} of its limit.")
    if model.stability.order == 2:
        remarks.insert(0, "Second order.")
    for name in worst_first(setting.solution)[:1]:
        remarks.insert(0, f"Buckling factor {factor_text(setting.solution.buckling[name].factors[0])}.")
    status = structure_status(setting.solution)
    result = RESULTS[status.overall]
    if verdict := setting.solution.design:
        result = status.overall.upper()
        remarks.insert(0, _design(verdict))
    return Entry(
        setting.subject.name,
        result,
        " ".join(filter(None, remarks)),
        setting.subject.printed.get("QTY", ""),
        notation.distance(max(spans)) if spans else "",
        notation.weight(weight) if weight else "",
        code=CODES[verdict.code] if verdict else "",
        passes=status.passes,
    )


def _design(verdict: Verdict) -> str:
    parts, unchecked = [], sum(member.ratio is None for member in verdict.members)
    if verdict.governing is not None:
        found = verdict.members[verdict.governing]
        ratio = f"Ratio {ratio_text(found.ratio or 0.0)}{' of those checked' if unchecked else ''}"
        parts.append(", ".join(filter(None, (ratio, clause_text(found.clause)))) + ".")
    if unchecked:
        parts.append(f"{counted(unchecked, 'member')} NOT CHECKED.")
    return " ".join(parts)


def refused_entry(job: Job, refused: list[Subject]) -> Entry:
    """They share their sheets."""
    errors = (f"{each.code}: {each.text}"[:200] for each in job.remarks if each.level == "error")
    return Entry(", ".join(subject.name for subject in refused), "NOT ANALYSED", next(errors, ""))


def _warnings(job: Job, subject: Subject) -> str:
    codes = dict.fromkeys(each.code for each in job.remarks_on(subject) if each.level == "warning")
    return f"Warnings: {', '.join(codes)}." if codes else ""
