"""The collapse load by the static theorem: the largest base shear that forces within every strength can balance.

Geometry, loads and the columns' polytopes come from the structure. Equilibrium is written here, with force and moment
vectors on each joint, and so are the beams' limits. It uses nothing of the solver. kN and m.
"""

import itertools
import math
from collections import defaultdict

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from pushover_mn.model.limits.member_limits import polytope_of
from pushover_mn.strength.surfaces.polytope import shear_facets

UP = np.array([0.0, 0.0, 1.0])
# A member's forces are linear in its five unknowns and in 1. These pick out each term.
N, MX0, MX1, MY0, MY1, ONE = np.eye(6)
UNKNOWNS = 5
BEAM_SECTIONS = 41
FAR = 1e7  # bounds the unknowns until the limits that matter have been found


def collapse_load(structure, direction):
    """In N."""
    limits = []
    for member in structure.members:
        rows = column_limits(member, structure) if member.is_column else beam_limits(member, structure)
        limits.append(np.vstack([rows, absent_forces(member)]))
    return 1e3 * largest_load(*Statics(structure).equations(direction), limits)


def unit(angle):
    return np.array([math.cos(angle), math.sin(angle), 0.0])


def point_loads(beam, cuts=()):
    """Gauss points that stand for a beam's loads: distances from its first hinge, and forces. Exact at each cut."""
    (plane,) = beam.planes
    near, whole = plane.zones[0], plane.length + sum(plane.zones)
    patches = [(*each[:4], each.load.frame) for each in beam.patches] or [(0, whole, 0.5, 0.5, beam.w * whole)]
    found = []
    for start, stop, first, last, load in patches:
        found += [(start, (first + last) * load)] if start == stop else []
        places = np.unique(
            np.clip([start, stop, near, near + plane.length, *(near + 1e3 * x for x in cuts)], start, stop)
        )
        for low, high in itertools.pairwise(places):
            for s in (low + high) / 2 + (high - low) / 2 * np.array([-1, 1]) / math.sqrt(3):
                share = (s - start) / (stop - start)
                found.append((s, (first + (last - first) * share) * load * (high - low) / (stop - start)))
    s, force = np.transpose(found)
    return (s - near) / 1e3, force / 1e3


class Statics:
    def __init__(self, structure):
        self.structure = structure
        self.terms = defaultdict(lambda: defaultdict(lambda: np.zeros(6)))  # by equation and member
        for k, member in enumerate(structure.members):
            (self.add_column if member.is_column else self.add_beam)(k, member)

    def add_column(self, k, column):
        """What the part above a section does to the part below, and its opposite on the top joint."""
        force, bottom, top = np.outer(-UP, N), np.zeros((3, 6)), np.zeros((3, 6))
        for turn, plane, (M0, M1) in zip((0, math.pi / 2), column.planes, ((MX0, MX1), (MY0, MY1))):
            face, Q = unit(column.heading + turn), (M0 - M1) / (plane.length / 1e3)
            force += np.outer(face, Q)
            bottom += np.outer(np.cross(UP, face), M0 + Q * plane.zones[0] / 1e3)
            top += np.outer(np.cross(UP, face), M1 - Q * plane.zones[1] / 1e3)
        self.act(k, column.joints[0], force, bottom, column.count)
        self.act(k, column.joints[1], -force, -top, column.count)

    def add_beam(self, k, beam):
        (plane,) = beam.planes
        start, end = (np.array([*self.structure.joints[joint].at, 0.0]) for joint in beam.joints)
        along, L = (end - start) / np.linalg.norm(end - start), plane.length / 1e3
        x, force = point_loads(beam)
        ends = zip(beam.joints, plane.zones, (along, -along), (MX0, MX1), (MX1, MX0), (x, L - x))
        for joint, zone, inward, near, far, s in ends:
            in_span, outside = force * (x >= 0) * (x <= L), force * (s < 0)
            reaction, on_zone = (far - near) / L + in_span @ (1 - s / L) * ONE, outside.sum() * ONE
            moment = near - reaction * zone / 1e3 - outside @ (s + zone / 1e3) * ONE
            self.act(k, joint, np.outer(-UP, reaction + on_zone), np.outer(np.cross(inward, UP), moment), beam.count)

    def act(self, member, joint, force, moment, count):
        for equation, term in self.shares(joint, force, moment):
            self.terms[equation][member] += count * term

    def shares(self, k, force, moment):
        """The equations that a force and a moment on a joint enter. Supports and held motions take the rest."""
        joint, in_space = self.structure.joints[k], self.structure.in_space
        if joint.support is None:
            yield ("rise", k), force[2]
        if joint.support is None or joint.support.kind != "fixed":
            yield from [(("about x", k), moment[0])] if in_space else []
            yield ("about y", k), moment[1]
        if not joint.tied:
            yield ("x", k), force[0]
            yield from [(("y", k), force[1])] if in_space else []
        elif joint.level:
            yield from self.floor_shares(joint.level, joint.at, force)

    def floor_shares(self, level, at, force):
        yield ("floor x", level), force[0]
        if self.structure.in_space:
            yield ("floor y", level), force[1]
            if self.structure.analysis.twist:
                yield ("floor twist", level), (at[0] * force[1] - at[1] * force[0]) / 1e3

    def equations(self, direction):
        """A·x = b, where x is every member's unknowns and then the base shear."""
        structure, row = self.structure, {equation: r for r, equation in enumerate(self.terms)}
        A, b = sparse.lil_array((len(row), UNKNOWNS * len(structure.members) + 1)), np.zeros(len(row))
        for equation, members in self.terms.items():
            for k, term in members.items():
                A[row[equation], UNKNOWNS * k : UNKNOWNS * (k + 1)] = term[:UNKNOWNS].round(8)
                b[row[equation]] -= term[-1]
        for k, load in enumerate(structure.joint_loads):
            if ("rise", k) in row:
                b[row["rise", k]] += load / 1e3
        degrees = {"+X": 0, "+Y": 90, "-X": 180, "-Y": 270}.get(direction, direction)
        push = unit(math.radians(float(degrees))) if structure.in_space else unit(math.pi * (direction[0] == "-"))
        for level, (share, centre) in enumerate(zip(structure.pattern, structure.mass_centres), start=1):
            for equation, term in self.floor_shares(level, centre, share * push):
                A[row[equation], -1] = term
        return A.tocsr(), b


def column_limits(column, structure):
    """Rows that must not be positive."""
    hinge = polytope_of(column, structure.analysis)
    rows = [
        hinge.normals @ [N / 1e3, Mx, My] - np.outer(hinge.limits / 1e6, ONE) for Mx, My in ((MX0, MY0), (MX1, MY1))
    ]
    caps = [plane.ends[0].cap for plane in column.planes if plane.ends[0].cap]
    Qx, Qy = (MX0 - MX1) / column.planes[0].length * 1e3, (MY0 - MY1) / column.planes[-1].length * 1e3
    for cap in shear_facets(*caps) if caps else ():
        rows.append(cap.normals @ [N, Qx, Qy] - np.outer(cap.limits / 1e3, ONE))
    return np.vstack(rows)


def beam_limits(beam, structure):
    """Moment and shear along its length. A plane frame's beam hinges at its ends alone."""
    (plane,) = beam.planes
    L, rows = plane.length / 1e3, []
    for part in plane.parts:
        sections = np.linspace(part.start, part.stop, BEAM_SECTIONS) / 1e3
        s, force = point_loads(beam, sections)
        force = force * (s >= 0) * (s <= L)
        reaction = force @ (1 - s / L)
        for x in sections:
            M = MX0 + (MX1 - MX0) * x / L + (reaction * x - force @ np.maximum(x - s, 0)) * ONE
            Q = (MX1 - MX0) / L + (reaction - force @ (s < x)) * ONE
            if structure.in_space or min(x, L - x) < 1e-9:
                rows += [M - part.end.Mu_sagging / 1e6 * ONE, -M - part.end.Mu_hogging / 1e6 * ONE]
            if part.end.cap:
                rows += [sign * Q - part.end.cap.curve.value[0] / 1e3 * ONE for sign in (1, -1)]
    return np.array(rows)


def absent_forces(member):
    absent = [] if member.is_column else [N]
    absent += [MY0, MY1] if len(member.planes) == 1 else []
    for plane, moments in zip(member.planes, ((MX0, MX1), (MY0, MY1))):
        absent += [moment for moment, pinned in zip(moments, plane.pinned) if pinned]
    return np.array([sign * force for force in absent for sign in (1, -1)]).reshape(-1, 6)


def largest_load(A, b, limits):
    """Solve with a sample of each member's limits, and add those that the answer breaks until it breaks none."""
    used = [np.arange(len(rows)) % (len(rows) // 60 + 1) == 0 for rows in limits]
    for rows, chosen in zip(limits, used):
        chosen |= rows[:, -1] == 0
    objective = -np.eye(1, A.shape[1], A.shape[1] - 1)[0]
    while True:
        taken = [rows[chosen] for rows, chosen in zip(limits, used)]
        G = sparse.block_diag([*(rows[:, :-1] for rows in taken), np.zeros((0, 1))], format="csr")
        found = linprog(objective, G, -np.concatenate([rows[:, -1] for rows in taken]), A, b, bounds=(-FAR, FAR))
        assert found.success, found.message
        excesses = [rows @ [*forces, 1.0] for rows, forces in zip(limits, found.x[:-1].reshape(-1, UNKNOWNS))]
        if all(excess[~chosen].max(initial=0) < 1e-3 for excess, chosen in zip(excesses, used)):
            return found.x[-1]
        for excess, chosen in zip(excesses, used):
            chosen[np.argsort(excess)[-20:]] = True
