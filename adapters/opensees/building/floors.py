"""Rigid floors, the gauges that read their sway, and the leaning columns of P-Δ."""

import numpy as np

from pushover_mn.model.structure.structure import Joint, Structure
from pushover_mn.numerics import Array

from ..commands import COMMENT
from .space import ABOUT_Z, ALONG_X, ALONG_Y, ALONG_Z, FREEDOMS, UP, Acting, Bar, Space

GROUND = -1
_LEANING_STRAIN = 1e-4  # of a leaning column under its weight
_NO_TWIST = 1e24  # N·mm for each radian: a million times a large building's own
_GAUGE_STIFFNESS = 1e5  # N/mm. No force passes through a gauge, so any would do.
_FOLLOWING = 0.1  # N/mm, in all, between a loose floor's node and its joints: too soft to tie them


class RigidFloors:
    """Each floor is a node at its mass centre. It is numbered after those tied to it, to keep the skyline low."""

    def __init__(self, space: Space, structure: Structure) -> None:
        self.space, self.structure = space, structure
        self.levels = np.cumsum(structure.heights)
        self.nodes: list[int] = []
        self._tied: list[list[int]] = [[] for _ in self.levels]

    def node_on(self, floor: int, point: Array, z: float, free: list[int]) -> int:
        """A node that sways with a floor, or not at all on the ground, and has these freedoms of its own."""
        node = self.space.node(np.append(point, z), free if floor == GROUND else [ALONG_X, ALONG_Y, ABOUT_Z, *free])
        if floor != GROUND:
            self._tied[floor].append(node)
        return node

    def follow(self, joint: Joint, node: int) -> None:
        """Make a loose floor's node follow a joint by its share, so that it shows their mean motion."""
        tied = self.node_on(joint.level - 1, np.array(joint.at), joint.z, [])
        stiffness = _FOLLOWING * (joint.share or 0.0)
        self.space.connect(tied, node, [Acting(unit.tolist(), stiffness) for unit in np.eye(2, len(FREEDOMS))])

    def add_leaning_columns(self) -> None:
        """In space, two columns at the weight's radius of gyration give it both its sway and its twist."""
        space, leaning = self.space, self.structure.leaning
        if leaning is None:
            return
        space.model.commands.append((COMMENT, "Leaning columns"))
        sides = [-1.0, 1.0] if space.in_space else [0.0]
        for storey, (top, height) in enumerate(zip(self.levels, self.structure.heights)):
            weight = float(leaning.weight[storey]) / len(sides)
            bar = Bar(UP, np.eye(3)[0], (0 * UP, 0 * UP), EA=weight / _LEANING_STRAIN, transformation="PDelta")
            for side in sides:
                point = leaning.centre[storey] + [side * leaning.radius[storey], 0.0]
                foot = self.node_on(storey - 1, point, top - height, [])
                head = self.node_on(storey, point, top, [ALONG_Z])
                space.bar(foot, head, bar)
                space.add_load(head, np.append(-weight * UP, np.zeros(3)))

    def add_nodes(self) -> None:
        space = self.space
        space.model.commands.append((COMMENT, "Rigid floors, from the bottom"))
        for floor, tied in enumerate(self._tied):
            node = space.node(self._centre(floor), [ALONG_X, ALONG_Y, ABOUT_Z])
            self.nodes.append(node)
            if space.in_space:
                space.model.commands.append(("rigidDiaphragm", 3, node, *tied))
                if not self.structure.analysis.twist:  # displacement control fails if a tied freedom is fixed
                    holding = Acting(np.eye(len(FREEDOMS))[ABOUT_Z].tolist(), _NO_TWIST)
                    space.connect(space.node(self._centre(floor), ()), node, [holding])
            else:
                space.model.commands += [("equalDOF", node, each, 1) for each in tied]

    def add_gauge(self, floor: int, point: Array, along: Array) -> int:
        """A node whose first freedom is the sway of a floor's point along a direction, so that it can be controlled.

        Two slanting springs work as levers: the sway raises one node, and that moves the gauge along x.
        """
        space, centre = self.space, self._centre(floor)
        lever, gauge = space.node(centre, [ALONG_Z]), space.node(centre, [ALONG_X])
        x, y = (point - centre[:2]).tolist()
        cos, sin = along.tolist()
        slanting = [cos, sin, 1.0, y, -x, x * sin - y * cos]  # a unit force along the push and one upward, at the point
        space.connect(self.nodes[floor], lever, [Acting(slanting, _GAUGE_STIFFNESS)])
        space.connect(lever, gauge, [Acting([1.0, 0.0, 1.0, 0.0, 0.0, 0.0], _GAUGE_STIFFNESS)])
        return gauge

    def _centre(self, floor: int) -> Array:
        return np.append(self.structure.mass_centres[floor], self.levels[floor])
