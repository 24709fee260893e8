"""Small drawings for tests, made with ezdxf alone."""

from itertools import pairwise
from pathlib import Path

import ezdxf
import pytest

import dxf_bridge

DRAWINGS = Path(__file__).parent / "drawings"
SAMPLES = Path(__file__).parents[1] / "samples"
LEFT, APEX, RIGHT = (0, 0), (4000, 3000), (8000, 0)


class Drawing:
    def __init__(self, path, version="R2018"):
        self.path, self.document = path, ezdxf.new(version, units=0)
        self.space = self.document.modelspace()

    def chain(self, *points, layer="TRUSS"):
        for start, end in pairwise(points):
            self.space.add_line(start, end, {"layer": layer})
        return self

    def note(self, text, at=(0, -3000), layer="ANALYSIS"):
        self.space.add_text(text, height=100, dxfattribs={"layer": layer, "insert": at})
        return self

    def block(self, name, at, layer="SUPPORTS", looks=None, **attributes):
        if name not in self.document.blocks:
            self.document.blocks.new(name)
        insert = self.space.add_blockref(name, at, {"layer": layer, **(looks or {})})
        for tag, value in attributes.items():
            insert.add_attrib(tag, str(value), at)
        return self

    def triangle(self, load="LOAD FY=-60", section="SECTION A=1000 E=200"):
        """3-4-5 rafters: under 60 kN at the apex they carry 50 C, and the tie 40 T."""
        self.chain(LEFT, APEX, RIGHT, LEFT).note("UNITS LENGTH=mm FORCE=kN").block("PIN", LEFT).block("ROLLER", RIGHT)
        for text, at in ((load, APEX), (section, (0, -3200))):
            if text:
                self.note(text, at)
        return self

    def save(self):
        self.document.saveas(self.path)
        return self.path

    def check(self, **options):
        return dxf_bridge.check(self.save(), **options)

    def analyse(self, **options):
        return dxf_bridge.analyse(self.save(), **options)


def forces(run, case=None):
    solution = run.structures[0].solution
    return sorted(solution[case or next(iter(solution))].axial.tolist())


def codes(run, level=None):
    return [message.code for message in run.messages if level in (None, message.level)]


TRIANGLE = pytest.approx([-50, -50, 40])
