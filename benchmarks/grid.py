"""The double-layer grid that the benchmarks share."""

import numpy as np

AREA, MODULUS = 2e-3, 2e8


def grid(bays):
    """Joints, members, fixed and forces of a square-on-square-offset grid with 8·bays² bars.

    It is pinned at every tenth top joint each way, the last rows included.
    """
    top = np.arange((bays + 1) ** 2).reshape(bays + 1, -1)
    low = top.size + np.arange(bays**2).reshape(bays, -1)
    i, j = np.indices(top.shape).reshape(2, -1)
    k, m = np.indices(low.shape).reshape(2, -1)
    joints = np.vstack([np.column_stack([2 * i, 2 * j, 1.5 + 0 * i]), np.column_stack([2 * k + 1, 2 * m + 1, 0 * k])])
    pairs = [(layer[:-1], layer[1:]) for layer in (top, top.T, low, low.T)]
    pairs += [(low, top[a : bays + a, b : bays + b]) for a in (0, 1) for b in (0, 1)]
    members = np.vstack([np.column_stack([a.ravel(), b.ravel()]) for a, b in pairs])
    fixed, forces = np.zeros(joints.shape, bool), np.zeros(joints.shape)
    fixed[: top.size][((i % 10 == 0) | (i == bays)) & ((j % 10 == 0) | (j == bays))] = True
    forces[: top.size, 2] = -4.0
    return joints, members, fixed, forces


def write_grid_dxf(path, bays):
    """The grid as a drawing, with a block for each pin and one note that loads every top joint."""
    import ezdxf

    joints, members, fixed, _ = grid(bays)
    document = ezdxf.new("R2018", units=6)
    space = document.modelspace()
    for start, end in joints[members].tolist():
        space.add_line(
            start, end, {"layer": "WEB" if start[2] != end[2] else "TOP-CHORD" if start[2] else "BOTTOM-CHORD"}
        )
    document.blocks.new("PIN").add_circle((0, 0), 0.2)
    for joint in joints[fixed[:, 0]].tolist():
        space.add_blockref("PIN", joint, {"layer": "SUPPORTS"})
    for row, note in enumerate(
        ("UNITS LENGTH=m FORCE=kN", f"SECTION A={AREA} E={MODULUS}", "LOAD LAYER=TOP-CHORD FZ=-4")
    ):
        space.add_text(note, height=1, dxfattribs={"layer": "ANALYSIS", "insert": (0, -5 - 2 * row)})
    document.saveas(path)
