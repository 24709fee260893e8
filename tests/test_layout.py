"""Imports run one way: between packages, between their rooms, and between files."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
# Top first. A room may use only the lines below its own. Whatever is not listed is the ground floor.
ROOMS = {
    "dxf_bridge": [
        "__init__ __main__", "command", "freecad", "sets", "run", "reading", "advice", "solving", "writing",
        "formats", "drafting", "modelling", "drawing", "notes",
    ],
    "plotting": [
        "__init__", "on_axes", "report", "sheets", "views", "tables", "wording", "structure", "precision job",
        "paper",
    ],
    "analysis": [
        "__init__", "hand", "solving", "design", "methods", "solution_warnings", "serviceability", "plates girders",
        "stability", "solver", "results", "recovery", "loading sections combining", "model",
    ],
}  # fmt: skip
FOREIGN = {"analysis": {"plotting", "dxf_bridge", "matplotlib", "ezdxf"}, "plotting": {"dxf_bridge", "ezdxf"}}
FILES = {path.relative_to(ROOT).with_suffix("").parts: path for name in ROOMS for path in (ROOT / name).rglob("*.py")}


def imported(module):
    """Everything a file imports, also inside functions and for type checking. Our own modules are keys of FILES."""
    for node in ast.walk(ast.parse(FILES[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (tuple(alias.name.split(".")) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = (*module[: -node.level], *(node.module.split(".") if node.module else ()))
            for alias in node.names:
                options = ((*base, alias.name), (*base, alias.name, "__init__"), (*base, "__init__"))
                yield next((each for each in options if each in FILES), base)


def floor(module):
    package, room, *_ = module
    floors = ROOMS[package]
    return next((depth for depth, names in enumerate(floors) if room in names.split()), len(floors))


@pytest.mark.parametrize("package", FOREIGN)
def test_packages_import_one_way(package):
    assert not FOREIGN[package] & {used[0] for module in FILES if module[0] == package for used in imported(module)}


def test_a_room_uses_only_those_below_it():
    upwards = [
        (module, used)
        for module in FILES
        for used in imported(module)
        if used in FILES and used[0] == module[0] and used[1] != module[1]
        if floor(used) <= floor(module) and floor(used) < len(ROOMS[module[0]])
    ]
    assert not upwards


def test_every_folder_has_its_place_in_the_order():
    assert not [module for module in FILES if len(module) > 2 and floor(module) == len(ROOMS[module[0]])]


def test_no_files_import_each_other_in_a_circle():
    order = TopologicalSorter({module: set(imported(module)) & set(FILES) for module in FILES}).static_order()
    assert set(order) == set(FILES)  # a circle raises, and names its files
