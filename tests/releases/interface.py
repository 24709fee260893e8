"""What scripts can lean on: public names with their arguments and attributes, and each command's flags.

Run at a release, this prints the `interface.json` to keep for it.
"""

import dataclasses
import inspect
import json
import re
import subprocess
import sys
from collections.abc import Mapping
from importlib import import_module
from pathlib import Path

ROOT = Path(__file__).parents[2]
EXAMPLES = {
    "stiffness": ROOT / "tests" / "releases" / "1.1.0" / "stored" / "shed.dxf",
    "girder": ROOT / "samples" / "flat-bent.dxf",
    "plate": ROOT / "samples" / "two-span-roof.dxf",
}
UNDOCUMENTED = ("ideal", "bows")


def describe(thing):
    if not callable(thing):
        return {}
    found = {}
    if inspect.isclass(thing):
        fields = [field.name for field in dataclasses.fields(thing)] if dataclasses.is_dataclass(thing) else []
        ours = [base for base in thing.__mro__ if base.__module__.startswith(("analysis", "dxf_bridge"))]
        names = {*fields, *(name for base in ours for name in vars(base))}
        found["attributes"] = sorted(name for name in names if not name.startswith("_"))
    if inspect.isfunction(thing) or dataclasses.is_dataclass(thing):
        found["arguments"] = [
            [each.name, each.kind.name, None if each.default is each.empty else repr(each.default)]
            for each in inspect.signature(thing).parameters.values()
        ]
    return found


def public_names():
    modules = map(import_module, ("dxf_bridge", "analysis", "analysis.hand", "plotting"))
    things = {f"{module.__name__}.{name}": getattr(module, name) for module in modules for name in module.__all__}
    things["dxf_bridge.Run.write"] = things["dxf_bridge.Run"].write
    return {name: describe(thing) for name, thing in things.items()}


def attribute_paths(thing, path):
    """Such as `stiffness.design.members[].ratio`. The classes on the way have no public name."""
    yield path
    if type(thing).__module__.startswith("analysis") and not path.endswith((".model", ".reference", ".normalised")):
        for name in dir(thing):
            if not name.startswith("_") and name not in (*UNDOCUMENTED, *dir(tuple), *dir(dict)):
                yield from attribute_paths(getattr(thing, name), f"{path}.{name}")
    elif isinstance(thing, Mapping | list | tuple) and thing:
        yield from attribute_paths(next(iter(thing.values() if isinstance(thing, Mapping) else thing)), f"{path}[]")


def result_attributes():
    analyse = import_module("dxf_bridge").analyse
    roots = {method: analyse(path, method=method).structures[0].solution for method, path in EXAMPLES.items()}
    roots |= {"case": roots["stiffness"]["DEAD"], "worked": roots["stiffness"].design.worked(0)}
    roots |= {"girder": roots["girder"].girders, "plate": roots["plate"].plates}
    return [path for name, root in roots.items() for path in attribute_paths(root, name) if ".cases.solved" not in path]


def flags(command):
    words = [sys.executable, "-m", "dxf_bridge", command, "--help"]
    usage = subprocess.run(words, capture_output=True, text=True, check=True).stdout
    return sorted(set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", usage)))


if __name__ == "__main__":
    commands = {command: flags(command) for command in sys.argv[1:]}
    print(json.dumps({"names": public_names(), "results": result_attributes(), "commands": commands}, indent=1))
