"""A member as a chain: rigid zone, links, elastic element, links, rigid zone."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from pushover_mn.model.ends import column_end
from pushover_mn.model.limits import Kind, Limit, column_limits
from pushover_mn.model.stiffness import rigidities
from pushover_mn.strength.column import Strength

from .commands import Model, Tag, Variable
from .springs import Link, Springs

Place = tuple[float | Variable, float | Variable]

_RIGID = 1e4  # a rigid zone's stiffness over its member's


@dataclass(frozen=True)
class MemberEnd:
    hinge: Place
    limits: Sequence[Limit]
    zone: float = 0.0  # from the node to the hinge, in mm
    inner: Sequence[Limit] = ()  # limits for the element's own end spring, which costs no node
    pinned: bool = False


def add_member(
    springs: Springs,
    start: Tag,
    finish: Callable[[], Tag],
    ends: tuple[MemberEnd, MemberEnd],
    transformation: str = "Linear",
) -> Tag:
    """Returns the elastic element's tag. ``finish`` is called last, so that nodes are numbered along the member."""
    model, (first, last) = springs.model, ends
    before, after = (springs.links(end.limits) + ([springs.pin()] if end.pinned else []) for end in ends)
    # An end without links needs no node at its hinge: the transformation's offset is its rigid zone.
    a, b = (0.0 if links else end.zone / model.units.length for links, end in ((before, first), (after, last)))
    c, s = springs.axis
    offsets = ("-jntOffset", a * c, a * s, -b * c, -b * s) if a or b else ()
    rigidity = _rigidity(springs, 1.0), model.define("geomTransf", transformation, *offsets)
    inner = [springs.rotation_spring(end.inner) for end in ends] if first.inner or last.inner else []

    def body(i: Tag, j: Tag) -> Tag:
        return model.element(
            "componentElement2d" if inner else "elasticBeamColumn", i, j, *rigidity[0], rigidity[1], *inner
        )

    def zone(end: MemberEnd, links: list[Link]) -> list[Link]:
        if not (links and end.zone):
            return []
        stiff = *_rigidity(springs, _RIGID * end.zone / springs.length), model.define("geomTransf", transformation)
        return [lambda i, j: model.element("elasticBeamColumn", i, j, *stiff)]

    head, tail = zone(first, before) + before, after + zone(last, after)
    nodes = [start, *(model.node(*first.hinge) for _ in head), *(model.node(*last.hinge) for _ in tail), finish()]
    return [link(i, j) for link, i, j in zip([*head, body, *tail], nodes, nodes[1:])][len(head)]


def _rigidity(springs: Springs, factor: float) -> tuple[float, float, float]:
    """A, E and I, with E = 1: the numbers are EA and EI."""
    units, scale = springs.model.units, factor * springs.count
    return scale * springs.EA / units.force, 1.0, scale * springs.EI / (units.moment * units.length)


def add_hinged_column(
    model: Model,
    strength: Strength,
    nodes: tuple[Tag, Tag],
    places: tuple[Place, Place],
    axis: tuple[float, float],
    length: float,
    zones: tuple[float, float] = (0.0, 0.0),
    stiffness_factor: float = 1.0,
    transformation: str = "Linear",
) -> tuple[Tag, list[Limit]]:
    """A column with every edge of its polygon and cap. The section's +X face is on the right of ``axis``.

    Returns its elastic element's tag, and its limits.
    """
    EA, EI = rigidities(strength.section)
    polygon, shear = column_limits(column_end(strength, with_code=False), length)
    bending = [limit for limit in polygon if limit.kind != Kind.AXIAL]
    ends = MemberEnd(places[0], bending + shear, zones[0]), MemberEnd(places[1], bending, zones[1])
    springs = Springs(model, axis, -1, EA, EI * stiffness_factor, length)
    return add_member(springs, nodes[0], lambda: nodes[1], ends, transformation), polygon + shear
