"""A member as a chain: rigid zone, hinge, shear cap, elastic element, hinge, rigid zone. In the model's units."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from pushover_mn.model.members.lone_members import TORSION_SHARE, Rigidity

from ..commands import Model, Tag, Variable
from .links import SPRING_SHARE, Axes, Link, Links

Place = Sequence[float | Variable]

LINEAR = "Linear"
TRANSFORMATIONS = (LINEAR, "PDelta", "Corotational")
RIGID = 1e4  # a rigid zone's stiffness over its member's
# Our nodes stand this share of the length off the member's axis each way, so that fixX, fixY and fixZ pass them by.
HAIR = 1e-7
STRUT_SHARE = 0.1  # of the axial flexibility, in each of the two struts that carry P-Δ


@dataclass(frozen=True)
class MemberEnd:
    node: Tag
    hinge: Place
    zone: float = 0.0  # rigid, from the node to the hinge
    beside_node: bool = False  # with no zone, the hinge stands a hair away from the node
    links: Sequence[Link] = ()


@dataclass
class LinkSeries:
    """Links in series, and the tags of what was made for them."""

    first: Tag
    last: Tag
    nodes: list[Tag] = field(default_factory=list)
    elements: list[Tag] = field(default_factory=list)


@dataclass(frozen=True)
class BuiltMember:
    element: Tag  # the one between the hinges
    removable: LinkSeries


def add_member(
    links: Links,
    rigidity: Rigidity,
    start: MemberEnd,
    finish: MemberEnd,
    transformation: str = LINEAR,
    cap: Sequence[Link] = (),
    removable: Sequence[Link] = (),
) -> BuiltMember:
    """A member with ``cap`` and ``removable`` between the first hinge and the elastic element.

    The transformation acts on a strut beside them, so that it sees the cap's slip as well as the element's bending.
    """
    model, has_strut = links.model, transformation != LINEAR
    inner_start = _chain(
        model, start.node, [rigid_zone(links, rigidity, start, transformation), *start.links], start.hinge
    )
    foot = _chain(model, inner_start.last, [links.rigid_but({"x": None})] if has_strut else [], start.hinge)
    spare = _chain(model, foot.last, removable, start.hinge)
    slipped = _chain(model, spare.last, cap, start.hinge)
    inner_finish = model.node(finish.hinge)
    body = replace(rigidity, EI_y=rigidity.EI_y / (1 - SPRING_SHARE), EI_z=rigidity.EI_z / (1 - SPRING_SHARE))
    if has_strut:
        body = replace(body, EA=rigidity.EA / (1 - 2 * STRUT_SHARE))
        # The axial force goes up the strut, comes down a second one, and then enters the cap and the element.
        head, strut = model.node(finish.hinge), Rigidity(rigidity.EA / STRUT_SHARE, 0.0)
        elastic_element(model, links.axes, strut, transformation, inner_start.last, head)
        elastic_element(model, links.axes, strut, LINEAR, foot.last, head)
        links.rigid_but({"x": None})(head, inner_finish)
    element = elastic_element(model, links.axes, body, LINEAR, slipped.last, inner_finish, links.drop)
    outer_finish = _chain(model, inner_finish, finish.links, finish.hinge)
    rigid_zone(links, rigidity, finish, transformation)(outer_finish.last, finish.node)
    return BuiltMember(element, spare)


def rigid_zone(links: Links, rigidity: Rigidity, end: MemberEnd, transformation: str) -> Link:
    """The link that joins the user's node to a hinge."""
    if not end.zone:
        return links.stub() if end.beside_node else links.rigid_but({})
    stiff = zone_rigidity(rigidity, (end.zone + links.drop) / links.length)
    # A corotational element this stiff would stretch in each iteration by more than Newton's method recovers from.
    geometry = LINEAR if transformation == LINEAR else "PDelta"
    return lambda i, j: elastic_element(links.model, links.axes, stiff, geometry, i, j)


def zone_rigidity(r: Rigidity, share: float) -> Rigidity:
    """The rigidities of a rigid zone that is this share of its member's length."""
    return Rigidity(*(RIGID * share * each for each in (r.EA, r.EI_y, r.EI_z, r.GJ / TORSION_SHARE)))


def elastic_element(
    model: Model, axes: Axes, rigidity: Rigidity, transformation: str, i: Tag, j: Tag, drop: float = 0.0
) -> Tag:
    """An element with E = G = 1, so that its A, I and J are EA, EI and GJ. Its nodes are ``drop`` below its axis."""
    r = rigidity
    properties = (r.EA, 1.0, 1.0, r.GJ, r.EI_z, r.EI_y) if axes.in_space else (r.EA, 1.0, r.EI_y)
    return model.element("elasticBeamColumn", i, j, *properties, transformation_tag(model, axes, transformation, drop))


def transformation_tag(model: Model, axes: Axes, transformation: str, drop: float = 0.0) -> int:
    offsets = ("-jntOffset", *2 * (drop * axes.z + 0.0).tolist()) if drop else ()
    return model.define("geomTransf", transformation, *((axes.z + 0.0).tolist() if axes.in_space else ()), *offsets)


def add_series(model: Model, first: Tag, last: Tag, links: Sequence[Link], place: Place) -> LinkSeries:
    """Links in series between two nodes that stand at one place."""
    chain = _chain(model, first, links[:-1], place)
    return LinkSeries(first, last, [*chain.nodes, last], [*chain.elements, links[-1](chain.last, last)])


def _chain(model: Model, first: Tag, links: Sequence[Link], place: Place) -> LinkSeries:
    chain = LinkSeries(first, first)
    for link in links:
        node = model.node(place)
        chain.elements.append(link(chain.last, node))
        chain.nodes.append(node)
        chain.last = node
    return chain


def upright(in_space: bool) -> Axes:
    """The axes of a vertical column: up global Y in a plane, and up global Z in space."""
    if in_space:
        return Axes(np.array([0.0, 0.0, 1.0]), np.array([1.0, 0.0, 0.0]), in_space)
    return Axes(np.array([0.0, 1.0, 0.0]), np.array([-1.0, 0.0, 0.0]), in_space)
