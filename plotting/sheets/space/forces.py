"""The views of axial force in a space structure, and which of them can stand for others."""

from dataclasses import replace

import numpy as np

from ...views.compact.axial import axial_view
from ...views.elevations.aspect import Aspect
from ...views.elevations.likeness import WorstOfLike, shared_name, singly
from ...views.setting import Setting
from ...views.view import View


def plain_cases(setting: Setting) -> list[str]:
    """The one or two cases of a drawing that combines nothing; each is shown with its own forces."""
    model = setting.model
    return [] if model.combinations or model.vehicles or len(setting.cases) > 2 else setting.cases


def force_view(setting: Setting, aspect: Aspect, case: str | None) -> View:
    """Of one case, or of the envelope. With `others`, it gives the worst of the like members."""
    envelope = setting.selection.for_forces
    assert envelope is not None
    if not aspect.others:
        return axial_view(setting, aspect, case or envelope)
    worst = WorstOfLike(envelope.title, envelope.solution, envelope.found, aspect)
    view = axial_view(setting, aspect, case or worst)
    if are_equal(setting, aspect, case):
        note = "Like members have the same forces."
    else:
        note = f"Each value is the worst of the like members in these {len(worst.like)} {aspect.kind}."
    note += f" Drawn as {(aspect.whole or aspect).name.partition(' (')[0]}."
    return replace(view, title=view.title.replace(aspect.name, shared_name(aspect), 1), notes=[note, *view.notes])


def are_equal(setting: Setting, aspect: Aspect, case: str | None) -> bool:
    """Whether like members would be lettered with the same figures."""
    envelope = setting.selection.for_forces
    if envelope is None or not aspect.others:
        return True
    like = WorstOfLike(envelope.title, envelope.solution, envelope.found, aspect).like
    sides = [setting.solution[case].axial] if case else [envelope.tension, envelope.compression]
    return all(
        len(set(map(setting.figures.axial, column))) == 1
        for each in sides
        for column in np.transpose(each[like]).tolist()
    )


def apart(setting: Setting, aspect: Aspect, case: str | None) -> list[Aspect]:
    """Like aspects stay together only where their forces are the same."""
    found: list[Aspect] = []
    for each in singly([aspect]):
        for index, first in enumerate(found):
            if are_equal(setting, replace(first, others=(each,)), case):
                found[index] = replace(first, others=(*first.others, each))
                break
        else:
            found.append(each)
    return found


def carries_force(setting: Setting, aspect: Aspect) -> bool:
    """A floor that only bends needs no view full of noughts."""
    envelope = setting.selection.for_forces
    if envelope is None:
        return False
    members = np.concatenate([each.members for each in singly([aspect]) if each.members is not None])
    largest = max(envelope.tension[members].max(), -envelope.compression[members].min())
    return setting.figures.axial(largest) != "0" or not np.isin(members, setting.model.beams).all()
