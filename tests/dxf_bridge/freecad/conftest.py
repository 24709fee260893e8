"""Enough of FreeCAD 1.0 and 1.1 to run the macro. Each kind of object has what FreeCAD's source gives it.

src/Mod/Draft/draftobjects/layer.py   a layer's Group is a hidden link, so it is in no object's InList
src/App/Datums.cpp                    in 1.1 an axis is a DatumElement, and no longer an OriginFeature
src/Mod/Part/App/PartFeature.cpp      the Shape of an axis is an endless edge
src/Mod/Part/App/DatumFeature.cpp     a Part Design datum is a Part::Feature
src/App/TextDocument.cpp, src/Mod/TechDraw/App/DrawViewAnnotation.cpp   Text, but no Placement
"""

import math
import runpy
import sys
from itertools import pairwise
from pathlib import Path
from types import SimpleNamespace

import pytest

from dxf_bridge.freecad import install


class Vector:
    def __init__(self, x=0.0, y=0.0, z=0.0):
        self.x, self.y, self.z = x, y, z

    def __iter__(self):
        return iter((self.x, self.y, self.z))

    def __add__(self, other):
        return Vector(*(a + b for a, b in zip(self, other, strict=True)))

    def __sub__(self, other):
        return self + other * -1

    def __mul__(self, factor):
        return Vector(*(a * factor for a in self))

    @property
    def Length(self):
        return math.hypot(*self)


class Placement:
    """A shift only."""

    def __init__(self, *base):
        self.Base = Vector(*base)

    def multVec(self, vector):
        return self.Base + vector


class Shape:
    def __init__(self, vertexes=(), edges=()):
        self.Vertexes, self.Edges, self.Faces, self.Solids = list(vertexes), list(edges), [], []

    def isNull(self):
        return False


def edge(*ends):
    """With no ends it is endless."""
    made = Shape([SimpleNamespace(Point=Vector(*end)) for end in ends])
    made.Edges, made.Length = [made], math.dist(*ends) if ends else 4e100
    return made


def wire(*corners):
    edges = [edge(*pair) for pair in pairwise(corners)]
    return Shape([vertex for each in edges for vertex in each.Vertexes], edges)


class Thing:
    def __init__(self, document, types, label, **properties):
        self._document, self._types = document, types.split()
        self.Name, self.Label, self.Visibility = f"Object{len(document.made)}", label, True
        vars(self).update(properties)

    @property
    def InList(self):
        holders = (each for each in self._document.Objects if self in getattr(each, "Group", ()))
        return [each for each in holders if not hasattr(each, "Proxy")]

    def isDerivedFrom(self, name):
        return name in self._types

    def hasExtension(self, name):
        return name == "App::GeoFeatureGroupExtension" and self.isDerivedFrom("App::Part")

    def getLinkedObject(self, recursive=True):
        return getattr(self, "LinkedObject", self)

    def getParentGeoFeatureGroup(self):
        return next((each for each in self.InList if each.isDerivedFrom("App::Part")), None)

    def getGlobalPlacement(self):
        outer = self.getParentGeoFeatureGroup()
        return Placement(*outer.getGlobalPlacement().multVec(self.Placement.Base)) if outer else self.Placement

    def addProperty(self, kind, name, *_):
        setattr(self, name, False)

    def addObject(self, child):
        self.Group = [*getattr(self, "Group", ()), child]


class Document:
    FileName = ""

    def __init__(self):
        self.Objects, self.made, self.console = [], [], []

    def addObject(self, types, label, **properties):
        self.made.append(thing := Thing(self, types, label, **properties))
        self.Objects.append(thing)
        return thing

    def removeObject(self, name):
        self.Objects = [thing for thing in self.Objects if thing.Name != name]

    def recompute(self, *_):
        pass

    openTransaction = commitTransaction = recompute

    def line(self, *corners):
        return self.addObject("Part::Feature", "Wire", Shape=wire(*corners), Placement=Placement())

    def endless(self, types):
        return self.addObject(types, "Axis", Shape=edge(), Placement=Placement())

    def point(self, types, *at):
        return self.addObject(types, "Point", Shape=Shape([SimpleNamespace(Point=Vector(*at))]), Placement=Placement())

    def text(self, text, *at):
        return self.addObject("App::FeaturePython", "Text", Text=text.split("\n"), Placement=Placement(*at))

    def layer(self, label, *things):
        return self.addObject("App::FeaturePython", label, Group=list(things), Proxy=SimpleNamespace(Type="Layer"))

    def group(self, label, *things):
        return self.addObject("App::DocumentObjectGroup", label, Group=list(things))

    def part(self, label, *things, at=()):
        return self.addObject("App::Part", label, Group=list(things), Placement=Placement(*at))

    def run(self):
        """The texts that the installed macro draws."""
        runpy.run_path(str(install(Path.cwd())))
        return sorted(thing.LabelText[0] for thing in self.Objects if hasattr(thing, "LabelText"))


@pytest.fixture
def document(monkeypatch):
    document = Document()
    console = SimpleNamespace(**dict.fromkeys(("PrintError", "PrintWarning", "PrintMessage"), document.console.append))
    drawn = dict.fromkeys(("makeLine", "makePolygon", "makeCircle", "Compound"), lambda *_: Shape())
    freecad = SimpleNamespace(ActiveDocument=document, Console=console, GuiUp=False, Placement=Placement, Vector=Vector)
    monkeypatch.setitem(sys.modules, "FreeCAD", freecad)
    monkeypatch.setitem(sys.modules, "Part", SimpleNamespace(Shape=Shape, Circle=type("Circle", (), {}), **drawn))
    return document
