"""The same job in other open solvers: arrays in, axial forces out, model building included."""

import numpy as np

from grid import AREA, MODULUS


def opensees(system, joints, members, fixed, forces):
    import openseespy.opensees as ops

    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 3)
    for tag, joint in enumerate(joints.tolist(), start=1):
        ops.node(tag, *joint)
    for joint in np.flatnonzero(fixed[:, 0]).tolist():
        ops.fix(joint + 1, 1, 1, 1)
    ops.uniaxialMaterial("Elastic", 1, MODULUS)
    for tag, ends in enumerate((members + 1).tolist(), start=1):
        ops.element("Truss", tag, *ends, AREA, 1)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for joint in np.flatnonzero(forces.any(axis=1)).tolist():
        ops.load(joint + 1, *forces[joint].tolist())
    ops.system(system)
    ops.numberer("Plain" if system == "SparseSYM" else "RCM")
    ops.constraints("Plain")
    ops.integrator("LoadControl", 1.0)
    ops.algorithm("Linear")
    ops.analysis("Static")
    ops.analyze(1)
    return np.array([ops.basicForce(tag)[0] for tag in range(1, len(members) + 1)])


def pynite(joints, members, fixed, forces):
    from Pynite import FEModel3D

    model = FEModel3D()
    model.add_material("steel", MODULUS, MODULUS / 2.6, 0.3, 0.0)
    model.add_section("bar", AREA, 1e-6, 1e-6, 1e-6)
    for index, joint in enumerate(joints.tolist()):
        model.add_node(f"N{index}", *joint)
        model.def_support(f"N{index}", *fixed[index].tolist(), True, True, True)
        if forces[index, 2]:
            model.add_node_load(f"N{index}", "FZ", forces[index, 2])
    for index, (start, end) in enumerate(members.tolist()):
        model.add_member(f"M{index}", f"N{start}", f"N{end}", "steel", "bar")
        model.def_releases(f"M{index}", Ryi=True, Rzi=True, Ryj=True, Rzj=True)
    model.analyze_linear()
    return -np.array([model.members[f"M{index}"].axial(0) for index in range(len(members))])
