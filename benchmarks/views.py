"""How drawing grows at ten times the size. `python benchmarks/views.py [NAME ...]` runs some of the measurements.

The time is CPU time, from a solved job to the bytes of its PDF and its annotated DXF.
The memory is the peak of what Python and numpy allocate meanwhile.
"""

import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

import dxf_bridge
import growth
from dxf_bridge.options import Writing
from dxf_bridge.process import without_collection
from dxf_bridge.writing.drawn import DrawnOutputs
from dxf_bridge.writing.results import result_json

BEAMS = "SECTION LAYER=*CHORD NAME=SHS 140x140x6 S355 TYPE=BEAM", "SECTION LAYER=BRACE,VERTICAL NAME=SHS 70x70x4 S355"


def solved(path):
    """With the results that are worked out on first use, which are no part of the drawing."""
    result_json(run := dxf_bridge.analyse(path))
    return run


def seconds(run, detail):
    start = time.process_time()
    with without_collection():
        drawn = DrawnOutputs(run, Writing(detail=detail))
        drawn.pdf()
        drawn.dxf()
    return time.process_time() - start


def megabytes(run, detail):
    tracemalloc.start()
    seconds(run, detail)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def tenfold(what, job, size, folder, detail="standard"):
    runs = [solved(job(count).save(Path(tempfile.mkdtemp(dir=folder)))) for count in (size, 10 * size)]
    seconds(runs[0], detail)  # to read the font
    small, large = (seconds(run, detail) for run in runs)
    little, much = (megabytes(run, detail) for run in runs)
    print(
        f"{f'drawing {size:,} to {10 * size:,} {what}':<52}time {large / small:5.1f}  memory {much / little:5.1f}"
        f"  target 15 at most  {large:.3g} s against {small:.3g} s, {much:.3g} MB against {little:.3g} MB",
        flush=True,
    )


def girder(panels):
    return growth.Job("LOAD CASE=DEAD LAYER=TOP-CHORD FY=-10").girder(panels)


def designed_girder(panels):
    loads = "LOAD CASE=DEAD LAYER=TOP-CHORD WY=-2", "LOAD CASE=LIVE LAYER=BOTTOM-CHORD WY=-3"
    job = growth.Job(*BEAMS, *loads, "COMBO CODE=EN1990", "BRACED LAYER=*CHORD", "DESIGN CODE=EN1993").girder(panels)
    job.notes.remove(growth.STEEL)
    return job


def with_cases(count):
    loads = (f"LOAD CASE=C{k} LAYER=TOP-CHORD WY=-{1 + k / count}" for k in range(count))
    return growth.Job(*BEAMS, *loads).girder(10)


def with_combinations(count):
    job = with_cases(3)
    job.notes += [
        f"COMBO NAME=U{k} SUM=1.35 C0 + {1 + k / count:.4f} C1 + {2 - k / count:.4f} C2" for k in range(count)
    ]
    return job


def drawn_members(folder):
    """Up to the most that are all lettered, and past it."""
    tenfold("panels of a girder", girder, 14, folder)
    tenfold("panels of a girder", girder, 200, folder)
    tenfold("panels, with beams and design", designed_girder, 14, folder)
    tenfold("panels of a folded roof", growth.faces, 4, folder)


def drawn_cases(folder):
    tenfold("cases", with_cases, 4, folder)
    tenfold("cases, in full", with_cases, 2, folder, "full")


def drawn_combinations(folder):
    tenfold("combinations", with_combinations, 20, folder)
    tenfold("combinations, in full", with_combinations, 5, folder, "full")


def drawn_structures(folder):
    tenfold("separate trusses", growth.separate_trusses, 5, folder)


def drawn_loads(folder):
    tenfold("point loads on one beam", growth.point_loads, 200, folder)
    tenfold("partial loads on one beam", growth.partial_loads, 100, folder)


BENCHMARKS = (drawn_members, drawn_cases, drawn_combinations, drawn_structures, drawn_loads)

if __name__ == "__main__":
    for benchmark in BENCHMARKS:
        if benchmark.__name__ in sys.argv[1:] or not sys.argv[1:]:
            with tempfile.TemporaryDirectory() as scratch:
                benchmark(Path(scratch))
