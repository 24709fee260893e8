"""FreeCAD macro: analyses the open document's lines and notes with dxf-bridge, and draws the results.

It runs in FreeCAD's own Python, so it imports nothing of dxf-bridge and calls the command instead.
An object's layer is its Draft layer, or else its group.
"""

from __future__ import annotations

import json
import math
import os
import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import FreeCAD
import Part

COMMAND = ["dxf-bridge"]
MARK = "DxfBridgeResult"  # the property by which a later run knows what to replace
COLOURS = {
    "T": (0.0, 0.45, 0.7),
    "C": (0.84, 0.37, 0.0),
    "0": (0.5, 0.5, 0.5),
    "Deflected": (0.8, 0.3, 0.6),
    "Fault": (0.85, 0.0, 0.0),
    "Failing": (0.85, 0.0, 0.0),
}
CLOSED, SPLINE_FIT, IN_SPACE = 1, 4, 8  # the flags of a DXF polyline
# Axes, planes and datums guide the drawing and are no part of it. Releases differ in which of these names they know.
GUIDES = ("App::OriginFeature", "App::DatumElement", "App::LocalCoordinateSystem", "Part::Datum")
NOTE = re.compile(r"(?m)^\s*(?:(?:LOAD|SECTION|SUPPORT|COMBO|UNITS|MEMBERS)\b.*=|[FWM][XYZ]\s*=)")
Vector = FreeCAD.Vector


def entity(kind: str, layer: str, *tags: Any) -> list[Any]:
    return [0, kind, 8, layer, *tags]


def point(code: int, at: Any) -> list[Any]:
    return [code, at.x, code + 10, at.y, code + 20, at.z]


def polyline(layer: str, corners: list[Any], flags: int) -> list[Any]:
    vertices = [tag for corner in corners for tag in entity("VERTEX", layer, *point(10, corner), 70, 32)]
    return [*entity("POLYLINE", layer, 66, 1, 70, flags), *vertices, *entity("SEQEND", layer)]


def linked(thing: Any) -> Any:
    """What a link stands for, or else the object itself."""
    return thing.getLinkedObject(True)


def layers_of(document: Any) -> dict[str, str]:
    """By object name. From FreeCAD 1.0 an object does not know its Draft layer, so each holder is asked instead."""
    holders = [thing for thing in document.Objects if hasattr(thing, "Group") and linked(thing) is thing]
    # The last one wins: a Draft layer over a group, and a group over a Part or a Body.
    holders.sort(key=lambda each: (is_layer(each), not each.hasExtension("App::GeoFeatureGroupExtension")))
    return {child.Name: holder.Label for holder in holders for child in holder.Group if child}


def is_layer(thing: Any) -> bool:
    return getattr(getattr(thing, "Proxy", None), "Type", "") == "Layer"


def is_shown(thing: Any) -> bool:
    """Hiding a group or a layer hides each object in it. Hiding a Part or a Body leaves them marked as visible."""
    while thing is not None:
        if not thing.Visibility:
            return False
        thing = thing.getParentGeoFeatureGroup()
    return True


def text_of(thing: Any) -> list[str]:
    text = getattr(thing, "LabelText", None) or getattr(thing, "Text", None)
    lines = [text] if isinstance(text, str) else text if isinstance(text, (list, tuple)) else []
    return [line for each in lines for line in str(each).splitlines() if line.strip()]


def position_of(thing: Any) -> Any:
    """None for what has no place in the model, such as a text document or a TechDraw annotation."""
    for key in ("Position", "BasePosition"):
        if isinstance(getattr(thing, key, None), Vector):
            return getattr(thing, key)
    return thing.Placement.Base if hasattr(thing, "Placement") else None


def entities(thing: Any, layer: str) -> Iterator[list[Any]]:
    if any(linked(thing).isDerivedFrom(kind) for kind in GUIDES):
        return
    outer = thing.getParentGeoFeatureGroup()
    place = outer.getGlobalPlacement() if outer else FreeCAD.Placement()
    if lines := text_of(thing):
        if (at := position_of(thing)) is not None:
            yield from texts(lines, layer or "ANALYSIS", place.multVec(at))
    elif not hasattr(thing, "Group") and isinstance(shape := getattr(thing, "Shape", None), Part.Shape):
        yield from outlines(shape, layer or "MEMBERS", place)


def texts(lines: list[str], layer: str, at: Any) -> Iterator[list[Any]]:
    notes: list[str] = []
    for line in lines:
        notes.append(f"{notes.pop()} {line}" if notes and "=" in line.split()[0] else line)
    for note in notes:
        yield entity("TEXT", layer, *point(10, at), 40, 100, 1, note.replace("^", "^ "))


def outlines(shape: Any, layer: str, place: Any) -> Iterator[list[Any]]:
    if shape.isNull() or shape.Solids or not shape.Vertexes:  # an endless line or plane has no vertex
        return
    for vertex in shape.Vertexes if not shape.Edges else ():
        yield entity("POINT", layer, *point(10, place.multVec(vertex.Point)))
    for wire in (face.OuterWire for face in shape.Faces) if shape.Faces else shape.Edges:
        corners = [place.multVec(vertex.Point) for vertex in getattr(wire, "OrderedVertexes", wire.Vertexes)]
        if not corners:
            continue
        if len(corners) == 1 and isinstance(wire.Edges[0].Curve, Part.Circle):
            yield entity("CIRCLE", layer, *point(10, place.multVec(wire.Edges[0].Curve.Center)), 40, 1)
            continue
        straight = all(
            edge.Length <= (edge.Vertexes[-1].Point - edge.Vertexes[0].Point).Length * (1 + 1e-9) for edge in wire.Edges
        )
        # A curve goes as a spline-fitted polyline, so that dxf-bridge reports it.
        flags = IN_SPACE | (CLOSED if shape.Faces else 0) | (0 if straight else SPLINE_FIT)
        yield polyline(layer, corners if len(corners) > 1 else corners * 2, flags)


def left_out(document: Any) -> Iterator[dict[str, Any]]:
    """Warnings, in the result file's form, for what the user may believe was read."""
    for thing in document.Objects:
        if position_of(thing) is None and NOTE.search("\n".join(text_of(thing))):
            text = f"{thing.Label} has no place in the model, so its notes were not read. Write them as a Draft text."
        elif linked(thing) is not thing and is_shown(thing) and contains_drawing(linked(thing)):
            text = f"{thing.Label} is a link to a Part or a group, which is not read. Copy what it holds instead."
        else:
            continue
        yield {"level": "warning", "code": "not-read", "text": text, "at": None}


def contains_drawing(holder: Any) -> bool:
    children = [child for child in getattr(holder, "Group", ()) if child and child.Visibility]
    return any(any(entities(child, "")) or contains_drawing(child) for child in children)


def write_dxf(document: Any, path: Path) -> None:
    """FreeCAD works in millimetres. Hidden objects go as invisible, so that dxf-bridge says what was left out."""
    tags: list[Any] = [0, "SECTION", 2, "HEADER", 9, "$ACADVER", 1, "AC1015", 9, "$INSUNITS", 70, 4, 0, "ENDSEC"]
    tags += [0, "SECTION", 2, "ENTITIES"]
    layers = layers_of(document)
    for thing in document.Objects:
        if not hasattr(thing, MARK):
            for each in entities(thing, layers.get(thing.Name, "")):
                tags += each if is_shown(thing) else [*each[:4], 60, 1, *each[4:]]
    text = "\n".join(map(str, [*tags, 0, "ENDSEC", 0, "EOF", ""]))
    path.write_text("".join(c if c.isascii() else f"\\U+{min(ord(c), 0xFFFD):04X}" for c in text), encoding="ascii")


def analyse(document: Any) -> Any:
    # FreeCAD points these at its own Python, which would break the command's.
    environment = {
        key: value for key, value in os.environ.items() if key not in ("PYTHONHOME", "PYTHONPATH", "LD_LIBRARY_PATH")
    }
    notes = Path(document.FileName or "unsaved").with_suffix(".notes.txt")
    with tempfile.TemporaryDirectory() as folder:
        write_dxf(document, drawing := Path(folder, "model.dxf"))
        words = [*COMMAND, "analyse", str(drawing), "-o", folder, "--formats", "json"]
        words += ["--notes", str(notes)] if document.FileName and notes.exists() else []
        flags = getattr(subprocess, "CREATE_NO_WINDOW", 0)
        run = subprocess.run(words, capture_output=True, env=environment, cwd=folder, creationflags=flags, check=False)
        if not (result := drawing.with_suffix(".json")).exists():
            raise OSError(run.stderr.decode(errors="replace"))
        return json.loads(result.read_bytes())


def add(group: Any, kind: str, label: str, colour: str = "", shown: bool = True, **values: Any) -> Any:
    document = FreeCAD.ActiveDocument
    thing = document.addObject(kind, "DxfBridge")
    thing.addProperty("App::PropertyBool", MARK, "Base", "Replaced by the next run")
    for name, value in {"Label": label, "Visibility": shown, **values}.items():
        setattr(thing, name, value)
    if group:
        group.addObject(thing)
    looks = {
        "LineColor": COLOURS.get(colour),
        "BackgroundColor": COLOURS.get(colour),
        "LineWidth": {"Failing": 12, "C": 8, "T": 4}.get(colour, 2),
        "FontSize": 10,
    }
    for name, value in looks.items() if colour and FreeCAD.GuiUp else ():
        if hasattr(thing.ViewObject, name):
            setattr(thing.ViewObject, name, value)
    return thing


def draw_case(group: Any, structure: Any, case: Any, unit: str, shown: bool) -> None:
    joints = {joint["id"]: Vector(*joint["at"]) for joint in structure["joints"]}
    lines: dict[str, list[Any]] = {}
    for member in structure["members"]:
        force, start, end = case["axial"][member["id"]], joints[member["start"]], joints[member["end"]]
        sense = "T" if force > 0 else "C" if force < 0 else "0"
        lines.setdefault(sense, []).append(Part.makeLine(start, end))
        text = (
            f"{float(f'{abs(force):.4g}'):.12g} {unit} {sense}"
            if force
            else "slack"
            if member["id"] in case["slack"]
            else "0"
        )
        if len(structure["members"]) <= 2000:
            add(
                group,
                "App::AnnotationLabel",
                f"Member {member['id']}",
                sense,
                shown,
                LabelText=[text],
                BasePosition=start * 0.6 + end * 0.4,
            )
    for sense, edges in lines.items():
        add(
            group,
            "Part::Feature",
            {"T": "Tension", "C": "Compression", "0": "Zero force"}[sense],
            sense,
            shown,
            Shape=Part.Compound(edges),
        )
    if not (moves := case["displacements"]):
        return
    paths = [case.get("curves", {}).get(m["id"]) or [moves[m["start"]], moves[m["end"]]] for m in structure["members"]]
    if most := max(Vector(*step[:3]).Length for path in paths for step in path):
        times, curves = float(f"{0.04 * max(structure['size']) / most:.1g}"), []
        for member, path in zip(structure["members"], paths):  # noqa: B905 (older FreeCADs have Python 3.8)
            start, run = joints[member["start"]], joints[member["end"]] - joints[member["start"]]
            curves.append(
                Part.makePolygon(
                    [start + run * (k / (len(path) - 1)) + Vector(*step[:3]) * times for k, step in enumerate(path)]
                )
            )
        add(
            group,
            "Part::Feature",
            f"Deflected x{times:g}, max {most:.4g} mm",
            "Deflected",
            shown,
            Shape=Part.Compound(curves),
        )


def verdict_lines(structure: Any) -> list[str]:
    """The status, and then what governs each part of it. Nothing, if nothing was judged."""
    if (status := structure["overall"]["status"]) in ("none", "refused"):
        return []
    lines, design = [f"{structure['name']}: {status.upper()}"], structure.get("design")
    if design is None:
        lines.append("Strength is not checked.")
    else:
        if design["governing"] is not None:
            worst = design["members"][design["governing"]]
            where = f"member {design['governing']}, {worst['what']}, clause {worst['clause']}, {worst['case']}"
            lines.append(f"Greatest ratio {rounded_up(worst['ratio'])}: {where}.")
        for word, found in (("Failing", "fail"), ("NOT CHECKED", "incomplete")):
            if members := [name for name, each in design["members"].items() if each["status"] == found]:
                lines.append(f"{word}: {', '.join(members[:12])}{' and more' if len(members) > 12 else ''}.")
        lines += design["omissions"]
    for kind, check in ((kind, check) for kind, check in structure["limits"].items() if check):
        ratio = "NOT CHECKED" if check["ratio"] is None else f"ratio {rounded_up(check['ratio'])}, {check['case']}"
        lines.append(f"Limit on {kind}: {ratio}.")
    if "buckling" in structure["overall"]["parts"]:
        lines.append("A buckling factor is under 1, so these results do not hold.")
    return lines


def rounded_up(ratio: float) -> str:
    """So that one that fails never reads 1.00."""
    return f"{math.ceil(round(100 * ratio, 6)) / 100:.2f}"


def governing_case(structure: Any) -> str:
    """That of the greatest ratio; with no design, the combination or the case with the greatest axial force."""
    cases, design = structure["cases"], structure.get("design")
    if design and design["governing"] is not None and design["members"][design["governing"]]["case"] in cases:
        return design["members"][design["governing"]]["case"]
    names = [name for name in cases if structure["states"].get(name) == "ULS"] or list(cases)
    return max(names, key=lambda name: max(map(abs, cases[name]["axial"].values())), default="")


def draw_verdict(group: Any, structure: Any) -> None:
    if not (lines := verdict_lines(structure)):
        return
    passes = structure["overall"]["status"] == "pass"
    (FreeCAD.Console.PrintMessage if passes else FreeCAD.Console.PrintError)(f"dxf-bridge {' '.join(lines)}\n")
    joints = {joint["id"]: joint["at"] for joint in structure["joints"]}
    corner = Vector(*(max(at[axis] for at in joints.values()) for axis in range(3)))
    add(group, "App::AnnotationLabel", lines[0], "0" if passes else "Fault", LabelText=lines, BasePosition=corner)
    checks = structure["design"]["members"] if structure.get("design") else {}
    failing = [each for each in structure["members"] if checks and checks[each["id"]]["status"] != "pass"]
    if edges := [Part.makeLine(Vector(*joints[each["start"]]), Vector(*joints[each["end"]])) for each in failing]:
        add(group, "Part::Feature", "Members that fail or are not checked", "Failing", Shape=Part.Compound(edges))


def main() -> None:
    if (document := FreeCAD.ActiveDocument) is None:
        FreeCAD.Console.PrintError("dxf-bridge: open a document first.\n")
        return
    document.openTransaction("dxf-bridge")
    for name in [thing.Name for thing in document.Objects if hasattr(thing, MARK)]:
        document.removeObject(name)
    document.recompute()
    try:
        result = analyse(document)
    except OSError as error:
        FreeCAD.Console.PrintError(
            f"dxf-bridge could not be run: {error}\nInstall it, then run: dxf-bridge install-freecad\n"
        )
        document.commitTransaction()
        return
    result["messages"] += left_out(document)
    statuses = {structure["overall"]["status"] for structure in result["structures"]}
    heading = next((f"Results: {each.upper()}" for each in ("fail", "incomplete") if each in statuses), "Results")
    top = add(None, "App::DocumentObjectGroup", heading if result["status"] == "solved" else "Results: NOT ANALYSED")
    size = max((max(structure["size"]) for structure in result["structures"]), default=1000.0)
    for number, message in enumerate(result["messages"], start=1):
        text = f"[{number}] {message['level']} {message['code']}: {message['text']}"
        (FreeCAD.Console.PrintError if message["level"] == "error" else FreeCAD.Console.PrintWarning)(
            f"dxf-bridge {text}\n"
        )
        if message["level"] != "info" and message["at"]:
            at = Vector(*message["at"])
            rings = [Part.makeCircle(size / 40, at, Vector(*axis)) for axis in ((0, 0, 1), (0, 1, 0), (1, 0, 0))]
            add(top, "Part::Feature", text, "Fault", Shape=Part.Compound(rings))
            add(
                top,
                "App::AnnotationLabel",
                f"Fault {number}",
                "Fault",
                LabelText=[f"[{number}] {message['code']}"],
                BasePosition=at,
            )
    for structure in result["structures"]:
        draw_verdict(top, structure)
        governing = governing_case(structure)
        for name, case in structure["cases"].items():
            group = add(top, "App::DocumentObjectGroup", f"{structure['name']} {name}", shown=name == governing)
            draw_case(group, structure, case, result["units"]["force"] or "", name == governing)
    document.recompute()
    document.commitTransaction()


main()
