"""One thing drawn on every true view of a space structure, for the sheets that leave nothing out."""

from dataclasses import replace
from itertools import groupby

import numpy as np

from analysis.arrays import Array

from ...paper.scene import Panel
from ..setting import Setting
from ..view import View, choose_scale, compose
from .aspect import Aspect
from .finding import aspects, left_over
from .lettered import Make, lettered
from .likeness import singly

MOST_SHEETS = 16  # for the views of one kind
FEW = 30  # members, which an isometric view has room to letter


def left_to_isometric(setting: Setting) -> Array | None:
    """The members that no true view shows, where the isometric is too crowded for the rest. Else None."""
    if setting.is_plane or setting.large or len(setting.model.members) <= FEW:
        return None
    return np.flatnonzero(left_over(setting.model, aspects(setting)))


def true_views(setting: Setting, make: Make, wanted: float) -> list[Panel]:
    """In consecutive lengths where they cannot be lettered whole. A short member is `wanted` mm long."""
    job, panels = setting.job, []

    def named(aspect: Aspect) -> View:
        view = make(aspect)
        return replace(view, title=setting.prefix + view.title, in_place=False)

    for _, each in groupby(singly(aspects(setting)), key=lambda aspect: aspect.kind):
        same = list(each)
        if found := lettered(setting, [(one, named) for one in same], wanted, np.inf if job.label_all else MOST_SHEETS):
            panels += found.panels
        else:
            for view in map(named, same):
                panels += compose(job, view, choose_scale(job, view, job.room), job.room).panels
    return panels
