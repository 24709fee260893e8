"""The section catalogue: steel shapes by name, plain shapes by size, and steel grades. In newtons and metres."""

from ..model.materials import grade_name
from .catalogue import FAMILIES, stock_shapes
from .finding import find_shape, nearest_shapes, section, shape_in_layer_name, shapes_among
from .grades import strengths
from .shape import Shape, rectangle, round_bar

__all__ = [
    "FAMILIES",
    "Shape",
    "find_shape",
    "grade_name",
    "nearest_shapes",
    "rectangle",
    "round_bar",
    "section",
    "shape_in_layer_name",
    "shapes_among",
    "stock_shapes",
    "strengths",
]
