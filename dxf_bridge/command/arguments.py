"""The commands and their options."""

import argparse
from collections.abc import Callable

from ..options import DETAILS, FORMATS, KINDS, METHODS, SHEETS, Writing, sheet_name
from ..version import PROGRAM


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="dxf-bridge",
        description="Analyse trusses drawn in CAD: a DXF or DWG goes in, an annotated DXF and PDF sheets come out.",
        epilog="To begin: dxf-bridge template start.dxf, then dxf-bridge analyse start.dxf",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=PROGRAM)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, text: str, *aliases: str) -> argparse.ArgumentParser:
        own = commands.add_parser(name, aliases=aliases, help=text, description=text, allow_abbrev=False)
        own.set_defaults(run=name.replace("-", "_"), parser=own)
        return own

    analyse = command("analyse", "solve drawings and write the results", "analyze")
    check = command("check", "say what was read and what is wrong; write nothing")
    template = command("template", "write a starter drawing: layers, blocks, a legend and a small truss")
    new = command("new", "write a ready-to-run structure from a few dimensions")
    convert = command("convert", "convert between DXF, DWG, IFC, SAF, model JSON and text decks, by file ending")
    sections = command("sections", "list the catalogue's steel sections with their properties")
    sections.add_argument(
        "pattern", nargs="*", metavar="PATTERN", help='a name, its start or a glob, as in IPE, W12 or "SHS*x5"'
    )
    freecad = command("install-freecad", "put the DxfBridge macro where FreeCAD finds it")
    freecad.add_argument("folder", nargs="?", metavar="DIR", help="FreeCAD's macro folder, if it is not the usual one")
    for each in (analyse, check):
        each.add_argument("inputs", nargs="+", metavar="INPUT", help="a file, folder or glob")
        each.add_argument("--method", choices=METHODS, default="stiffness")
    for each in (analyse, check, convert):
        each.add_argument("--notes", action="append", default=[], metavar="FILE", help="a notes file; may be repeated")
        each.add_argument(
            "--tolerance", type=_checked(_tolerance), metavar="LENGTH", help="ends closer than this are one joint"
        )
        each.add_argument("--flatten", action="store_true", help="drop every Z")
    _output_options(analyse)
    new.add_argument(
        "kind",
        type=lambda text: text.lower().replace("_", "-").replace("kingpost", "king-post"),
        choices=KINDS,
        metavar="KIND",
        help=", ".join(KINDS),
    )
    for each in (template, new):
        each.add_argument("target", metavar="FILE", help="ending in .dxf or .dwg")
    _dimension_options(new)
    convert.add_argument("source", metavar="IN")
    convert.add_argument("target", metavar="OUT")
    for each in (template, new, convert):
        each.add_argument("--force", action="store_true", help="replace a drawing that has been worked on")
    return parser


def _output_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("-o", "--output", default="results", metavar="DIR", help="where outputs go (default: results)")
    add(
        "--formats",
        type=_checked(lambda text: Writing(text).formats),
        help=f"any of {','.join(FORMATS)} (default: the first four)",
    )
    add(
        "--sheet",
        type=_checked(sheet_name),
        metavar="SIZE",
        help=f"{', '.join(SHEETS)} (default: A3, or ANSI-B for feet and inches)",
    )
    add(
        "--detail",
        type=str.lower,
        choices=DETAILS,
        default="standard",
        help="the summary sheet alone; with diagrams and the schedule (default); or with every case and table",
    )
    add("--layouts", action="store_true", help="add the sheets to the DXF as paper-space layouts")
    add("--label-all", action="store_true", help="label and schedule every member, even above 2,000")
    add("--report", action="store_true", help="also write a calculation report")
    add("--report-case", metavar="NAME", help="the case that the report checks by hand")
    add(
        "--report-member",
        action="append",
        default=[],
        metavar="NAME",
        help="work this member by hand: its force, and every DESIGN check; may be repeated",
    )
    add(
        "--report-joint",
        action="append",
        default=[],
        metavar="NAME[:X]",
        help="check this joint by virtual work; may be repeated",
    )
    add("--set", metavar="FILE.pdf", help="bind all sheets behind a cover and index")
    add("--jobs", type=_checked(_count), metavar="N", help="worker processes (default: all cores)")
    add("--skip-unchanged", action="store_true", help="redo only drawings whose content, notes or options changed")
    add("--watch", action="store_true", help="analyse again on each save, and write the overlay too")


def _dimension_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--span", metavar="LENGTH", help="as in 12m or 40ft (default: 12 m)")
    add("--depth", metavar="LENGTH", help="at mid-span (default: to suit the span)")
    add("--panels", type=_checked(_count), metavar="N", help="along the span")
    add(
        "--load",
        metavar="LOAD",
        help="downwards: a line load (5kN/m) or a force on each top joint (10kN); a pressure (1kPa) in space",
    )
    add("--shape", choices=("flat", "gabled", "cambered"), help="of a pratt, howe, warren or bent (default: flat)")
    add("--rise", metavar="LENGTH", help="of a gabled or cambered shape")
    add("--height", metavar="LENGTH", help="of a bent's columns, to the bottom chord")
    add("--width", metavar="LENGTH", help="of a folded-plate roof or a grid")
    add("--bays", type=_checked(_count), metavar="N", help="across that width")
    add("--units", metavar="LENGTH,FORCE", help="of the drawing, as in mm,kN (default: those of --span)")


def _checked(parse: Callable[[str], object]) -> Callable[[str], object]:
    def checked(text: str) -> object:
        try:
            return parse(text)
        except ValueError as error:
            raise argparse.ArgumentTypeError(str(error) if text in str(error) else f"{text!r} {error}") from None

    return checked


def _tolerance(text: str) -> str:
    from ..units import LENGTH, parse_quantity  # loads numpy

    if parse_quantity(text, LENGTH).value < 0:
        raise ValueError("cannot be negative")
    return text


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise ValueError("must be a whole number, one or more")
    return int(text)
