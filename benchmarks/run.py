"""Prints each speed target as a ratio from one run. `python benchmarks/run.py [NAME ...]` runs some of them.

Needs the `benchmark` extra; on Debian, OpenSeesPy also needs libopenblas0-pthread. Memory figures need Linux.
The two sides of a ratio take turns, so that a busy spell slows both. Each figure is the median of those pairs.
"""

import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

import analysis
import combinations
import designs
import others
import stability
import views
from grid import AREA, MODULUS, grid, write_grid_dxf
from growth import growth
from roof import folded_roof

HERE = Path(__file__).parent
ROOF = HERE.parent / "tests" / "drawings" / "core" / "roof-combinations.dxf"
JOBS = HERE.parent / "tests" / "drawings" / "jobs"
COMMAND = shutil.which("dxf-bridge", path=Path(sys.executable).parent) or "dxf-bridge"
IMPORTS = (sys.executable, "-c", "import ezdxf, scipy.sparse.linalg, matplotlib.backends.backend_pdf")
# Runs a command, then prints the peak memory of its largest process in kilobytes.
METER = "import resource as r,subprocess as s,sys;s.run(sys.argv[1:],check=True,capture_output=True);print(r.getrusage(r.RUSAGE_CHILDREN).ru_maxrss)"  # noqa: E501


def timed(work, repeats=3, clock=time.perf_counter):
    times = []
    for _ in range(repeats):
        start = clock()
        work()
        times.append(clock() - start)
    return np.median(times)


def in_turns(repeats, *works, clock=time.perf_counter):
    """For each work, the time of every turn."""
    return np.transpose([[timed(work, 1, clock) for work in works] for _ in range(repeats)])


def command(*words):
    return lambda: subprocess.run(list(map(str, words)), check=True, capture_output=True)


def gigabytes(*words):
    return int(subprocess.check_output([sys.executable, "-c", METER, *map(str, words)])) / 1e6


def ours(bays, cases=1):
    joints, members, fixed, forces = grid(bays)
    loads = {str(k): forces * np.random.default_rng(k).uniform(0.5, 1.5, (len(forces), 1)) for k in range(1, cases)}
    return lambda: (
        analysis.solve(analysis.truss(joints, members, AREA, MODULUS, fixed, {"0": forces, **loads}))["0"].axial
    )


def show(what, ratio, target, *times):
    beside = " against ".join(f"{np.median(each):.3g} s" for each in times)
    print(f"{what:<52}{np.median(ratio):8.2f}  target {target:<16}{beside}", flush=True)


def beside(name, solver, bays, target, repeats):
    arrays, found = grid(bays), []
    theirs, own = in_turns(repeats, lambda: found.append(solver(*arrays)), ours(bays))
    difference = np.abs(found[0] - ours(bays)()).max() / np.abs(found[0]).max()
    show(f"{8 * bays**2:,} bars, {name} over ours", theirs / own, target, theirs, own)
    print(f"  forces differ by {difference:.0e} of the largest")


def opensees(_):
    for system in ("Mumps", "UmfPack", "SparseSYM"):
        beside(
            f"OpenSeesPy {system}",
            lambda *arrays, system=system: others.opensees(system, *arrays),
            112,
            "3, aim 5",
            7,
        )


def pynite(_):
    beside("Pynite", others.pynite, 11, "100", 3)


def cases(_):
    one, fifty = in_turns(7, ours(112), ours(112, 50))
    show("50 cases over one", fifty / one, "2 at most", fifty, one)


def envelopes(_):
    for build in (combinations.truss, combinations.frame):
        models = build({}), build(combinations.sums(500))
        works = [lambda model=model: analysis.solve(model()).envelopes for model in models]
        ten, all_sums = in_turns(7, *works, clock=time.process_time)
        what = f"{build.__name__} of {len(models[0]().members):,}, 500 combinations over 10 cases"
        show(what, all_sums / ten, "2 at most", all_sums, ten)


def _frame_beside_opensees(what, own, other):
    """In CPU time. Returns the results of both."""
    large, small, found = stability.building(*stability.LARGE), stability.building(*stability.SMALL), {}
    works = (lambda: found.update(other=other(*large)), lambda: found.update(own=own(*large)), lambda: own(*small))
    with threadpool_limits(1):
        theirs, ours, tenth = in_turns(5, *works, clock=time.process_time)
    show(f"20,496 members, {what}, OpenSeesPy over ours", theirs / ours, "2", theirs, ours)
    show("  over 2,025 members", ours / tenth, "30 at most", ours, tenth)
    return found["own"], found["other"]


def modes(_):
    own, other = _frame_beside_opensees("ten modes", stability.our_modes, stability.their_modes)
    print(f"  frequencies differ by {np.abs(other / own - 1).max():.2%} at most")


def second_order(_):
    found = _frame_beside_opensees("second order", stability.our_second_order, stability.their_second_order)
    for name, own, other in zip(("sways", "moments at the feet"), *found, strict=True):
        print(f"  {name} differ by {np.abs(other - own).max() / np.abs(own).max():.2%} of the largest")


def million(_):
    small, large = in_turns(2, ours(112), ours(354))
    show("1,002,528 bars over 100,352", large / small, "30 at most", large, small)
    code = f"import sys; sys.path.insert(0, {str(HERE)!r}); import run; run.ours(354)()"
    show("  peak memory, GB", gigabytes(sys.executable, "-c", code), "under 6")


def big_drawing(folder):
    write_grid_dxf(drawing := folder / "grid.dxf", 112)
    read = command(sys.executable, "-c", f"import ezdxf; ezdxf.readfile({str(drawing)!r})")
    analyse = (COMMAND, "analyse", drawing, "-o", folder)
    read, json_only, everything = in_turns(2, read, command(*analyse, "--formats", "json"), command(*analyse))
    show("100,352-line DXF to JSON, over ezdxf.readfile", json_only / read, "2 at most", json_only, read)
    show("  to every output", everything / read, "10 at most", everything, read)
    show("  peak memory, GB", gigabytes(*analyse), "2 at most")


def small_drawing(folder):
    imports, whole = in_turns(7, command(*IMPORTS), command(COMMAND, "analyse", ROOF, "-o", folder))
    show("roof with six cases, every output, over imports", whole / imports, "3.5 at most", whole, imports)


def _job(name, folder, pattern="^$", replacement=""):
    """The command for a copy of a job, with a pattern in its notes replaced."""
    folder = Path(tempfile.mkdtemp(dir=folder))
    notes = (JOBS / f"{name}.notes.txt").read_text(encoding="utf-8")
    (folder / f"{name}.notes.txt").write_text(re.sub(pattern, replacement, notes, flags=re.M), encoding="utf-8")
    return command(COMMAND, "analyse", shutil.copy(JOBS / f"{name}.dxf", folder), "-o", folder)


def jobs(folder):
    for name, most in (("roof", 3.5), ("bent", 3.5), ("tower", 4.5), ("footbridge", 5), ("timber", 10)):
        imports, whole = in_turns(5, command(*IMPORTS), _job(name, folder))
        show(f"{name}, every output, over imports", whole / imports, f"{most} at most", whole, imports)


def design(folder):
    for name in ("roof", "bent"):
        plain, checked = in_turns(3, _job(name, folder, "^(DESIGN|BRACED).*"), _job(name, folder))
        show(f"{name} with DESIGN, over without", checked / plain, "2 at most", checked, plain)


def sizing(folder):
    without = _job("roof", folder, "^(DESIGN|BRACED).*")
    plain, sized = in_turns(3, without, _job("roof", folder, r"NAME=SHS \S+ ", "CHOOSE=SHS* GRADE="))
    show("roof sized from SHS*, over no DESIGN", sized / plain, "5 at most", sized, plain)


def drawing_set(folder):
    def copies(count):
        (inputs := folder / f"set-{count}").mkdir()
        for number in range(count):
            shutil.copy(ROOF, inputs / f"roof-{number}.dxf")
        return COMMAND, "analyse", inputs, "-o", folder / "out", "--jobs"

    forty = copies(40)
    one, two = in_turns(3, command(*forty, 1), command(*forty, 2))
    show("40 drawings, 1 job over 2", one / two, "1.6", one, two)
    few, many = gigabytes(*forty, 2), gigabytes(*copies(400), 2)
    show(f"  peak memory at 400 ({many:.2f} GB) over that at 40", many / few, "about 1")


def help_text(_):
    show("--help, seconds", timed(command(COMMAND, "--help"), 7), "under 0.2")


def plates(_):
    model = folded_roof()
    solution = analysis.solve(model, "plate")
    what = (
        f"{len(solution.plates.plates)} plates, {len(model.members):,} bars, {solution.redundants} redundants, seconds"
    )
    show(what, timed(lambda: analysis.solve(model, "plate")), "under 5")


def watch(folder):
    shutil.copy(ROOF.with_name("roof.dxf"), drawing := folder / "watched.dxf")
    process = subprocess.Popen(
        [COMMAND, "analyse", drawing, "-o", folder, "--watch"], stdout=subprocess.PIPE, text=True
    )

    def until_done():
        next(line for line in process.stdout if line.startswith("Watching"))

    try:
        until_done()
        show("--watch, save to every output, seconds", timed(lambda: (drawing.touch(), until_done()), 5), "under 1")
    finally:
        process.terminate()


if __name__ == "__main__":
    benchmarks = (
        opensees, pynite, cases, envelopes, modes, second_order, million, big_drawing, small_drawing, drawing_set,
        jobs, design, sizing, help_text, plates, watch, growth, *designs.BENCHMARKS, *views.BENCHMARKS,
    )  # fmt: skip
    for benchmark in benchmarks:
        if benchmark.__name__ in sys.argv[1:] or not sys.argv[1:]:
            with tempfile.TemporaryDirectory() as scratch:
                benchmark(Path(scratch))
