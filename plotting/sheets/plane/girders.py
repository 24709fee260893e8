"""The working of the equivalent girder method: each truss as a free body, and its tables."""

from collections.abc import Iterator

from ...selection import MOMENT
from ...tables.compact import one_by_one
from ...tables.girders import girder_tables, whole_frame_table
from ...views.girders import free_body
from ...views.setting import Setting
from ..arranging import Part


def girder_parts(setting: Setting) -> Iterator[Part]:
    notation, solution = setting.job.notation, setting.solution
    cases = _cases(setting) if solution.girders else []
    for case in cases:
        yield [free_body(notation, solution, girder, case) for girder in solution.girders]
        for girder in solution.girders:
            yield from girder_tables(notation, solution, girder, case, with_constants=case == cases[0])
        yield whole_frame_table(notation, solution, case)


def _cases(setting: Setting) -> list[str]:
    """One or two plain cases; else whichever gives the largest moment."""
    selection, worked = setting.selection, setting.solution.girders[0].cases
    if not (envelope := selection.for_forces):
        return []
    if one_by_one(envelope):
        return [name for name in setting.cases if name in worked]
    moments = envelope.found.members["moment_z"]
    governs = [name for name, what in selection.governing.items() if MOMENT in what]
    governs.append(envelope.names[moments.largest_case[abs(moments.largest).argmax()]])
    return [name for name in (*governs, *setting.cases) if name in worked][:1]
