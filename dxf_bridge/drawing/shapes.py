"""The corners and points of polylines, meshes and curves, in world coordinates."""

import math
from typing import Any

from ezdxf.document import Drawing
from ezdxf.math import Vec3
from ezdxf.path import make_path
from ezdxf.render import MeshBuilder

from ..messages import Log

STRAIGHT = 1e-4  # of its length: how far a straight spline may bow from rounding


def polyline_parts(entity: Any) -> tuple[list[Vec3], list[float], list[tuple[float, float]]]:
    if entity.DXFTYPE == "LWPOLYLINE":
        rows = entity.get_points("bse")
        return list(entity.vertices_in_wcs()), [row[0] for row in rows], [row[1:] for row in rows]
    vertices = [vertex.dxf for vertex in entity.vertices]
    fitted = entity.dxf.flags & (entity.CURVE_FIT_VERTICES_ADDED | entity.SPLINE_FIT_VERTICES_ADDED)
    return (
        list(entity.points_in_wcs()),
        [1.0 if fitted else v.bulge for v in vertices],
        [(v.start_width, v.end_width) for v in vertices],
    )


def mesh_faces(entity: Any) -> list[list[Vec3]]:
    """Of a MESH, a polyface mesh or a polygon mesh."""
    if entity.DXFTYPE == "MESH":
        faces = [[Vec3(entity.vertices[index]) for index in face] for face in entity.faces]
    else:
        mesh = MeshBuilder.from_polyface(entity)
        faces = [[mesh.vertices[index] for index in face] for face in mesh.faces]
    return [list(dict.fromkeys(corners)) for corners in faces]


def curve_points(entity: Any) -> list[Vec3]:
    path = make_path(entity)
    return list(path.approximate(4)) if len(path) else []


def repair_ellipses(document: Drawing, log: Log) -> None:
    """DXF wants the ratio of the axes to be 1 at most, and ezdxf can neither measure nor write any other."""
    for ellipse in document.entitydb.query("ELLIPSE"):
        dxf, ratio = ellipse.dxf, ellipse.dxf.ratio
        if 1e-10 <= abs(ratio) <= 1:
            continue
        if 1 < abs(ratio) < 1e10 and not dxf.extrusion.cross(dxf.major_axis).is_null:
            dxf.major_axis = dxf.extrusion.cross(dxf.major_axis).normalize(dxf.major_axis.magnitude * abs(ratio))
            dxf.start_param, dxf.end_param = dxf.start_param - math.pi / 2, dxf.end_param - math.pi / 2
            dxf.ratio = 1 / ratio
        else:
            dxf.ratio = 1e-10
        text = (
            f"The ELLIPSE with handle {dxf.handle} has an axis ratio of {ratio:g}, which DXF forbids; it was repaired."
        )
        log.info("recovered", text, None, [dxf.handle])


def straight_pieces(spline: Any) -> list[Vec3]:
    """The corners of a spline that is one straight line or several; nothing if it bends."""
    points = Vec3.list(spline.control_points if len(spline.control_points) else spline.fit_points)
    tangents = [each for key in ("start_tangent", "end_tangent") if (each := spline.dxf.get(key)) is not None]
    if len(points) < 2:
        return []
    if len(spline.control_points) and spline.dxf.degree == 1:
        return points
    if not len(spline.control_points):
        run = points[-1] - points[0]
        bent = any(run.cross(each).magnitude > STRAIGHT * run.magnitude * each.magnitude for each in tangents)
        return [points[0], points[-1]] if _in_line(points) and not bent and not spline.closed else []
    curve = spline.construction_tool()
    if _in_line(points):
        return [curve.point(curve.knots()[curve.degree]), curve.point(curve.knots()[-curve.degree - 1])]
    # Illustration programs chain straight Bézier pieces, whose inner knots each repeat `degree` times.
    degree, knots = curve.degree, curve.knots()
    chained = curve.is_clamped and all(knots.count(knot) == degree for knot in set(knots[degree + 1 : -degree - 1]))
    pieces = [points[start : start + degree + 1] for start in range(0, len(points) - 1, degree)]
    return points[::degree] if chained and all(map(_in_line, pieces)) else []


def _in_line(points: list[Vec3]) -> bool:
    """And between the first and the last."""
    run = points[-1] - points[0]
    size = run.magnitude_square
    return size > 0 and all(
        run.cross(point - points[0]).magnitude <= STRAIGHT * size
        and -STRAIGHT <= run.dot(point - points[0]) / size <= 1 + STRAIGHT
        for point in points
    )
