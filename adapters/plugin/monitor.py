"""Check the columns of the user's own OpenSeesPy model against our strengths, step by step."""

import itertools
import math
import os
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from pushover_mn.errors import InputError
from pushover_mn.model.members.lone_members import Accuracy, strength_of
from pushover_mn.notes import Note, note
from pushover_mn.numerics import Array
from pushover_mn.sections import Section
from pushover_mn.solver.history import EventName
from pushover_mn.strength.column import require_shear_method
from pushover_mn.strength.ratios import Ratios
from pushover_mn.strength.shear.methods import DEFAULT_SHEAR

from ..files.output import write_files
from ..inputs.schedules.sources import in_range
from ..locale.messages import render, show
from ..opensees.commands import Units
from .added import UserJoints, settle_guesses
from .forces import LocalForces, local_forces, refuse_unbalanced
from .slips import check_forces, refuse_used_inner_nodes
from .watched import Watched, clear_height, refuse_broken_line, watched_element

_WHERE = ["step", "element", "section", "end"]
_FORCES = {"N_kN": 1e3, "Mx_kNm": 1e6, "My_kNm": 1e6, "Qx_kN": 1e3, "Qy_kN": 1e3}
_ENDS = ("i", "j")
_marks = itertools.count(1_500_000_000)


@dataclass(eq=False)
class _Track:
    """One watched element, and what has been seen of it."""

    watched: Watched
    ratios: Ratios
    accuracy: Accuracy
    forces: list[Array] = field(default_factory=list)  # for each step, by end: N, Mx, My, Qx, Qy in N and mm
    first_yield: dict[str, Array] = field(default_factory=dict)  # by end, the moments then


class Monitor:
    """A check of columns at each step. ``threshold`` is the ratio of force to strength that makes an event.

    ``shear`` is the formula; by default that which ``add_column`` was given, and else "lower".
    """

    def __init__(self, ops: Any, *, units: str, shear: str | None = None, threshold: float = 1.0) -> None:
        require_shear_method(DEFAULT_SHEAR if shear is None else shear)
        self._ops, self._units, self._shear = ops, Units.named(units), shear
        self._threshold = in_range("threshold", threshold, 0.01, 10)
        self._watched: list[Watched] = []
        self._waiting: list[Watched] = []  # for their first step
        self._tracks: dict[Ratios, list[_Track]] = {}
        self._ratios: dict[tuple[Section, str, float | None], Ratios] = {}
        self._rows: list[tuple[Any, ...]] = []
        self._events: dict[tuple[int, str, str], dict[str, Any]] = {}
        self._notes: dict[Note, None] = {}
        self._step = 0
        self._mark = next(_marks)  # the tag of an empty parameter, whose loss shows a wipe although the tags return

    def watch(
        self,
        element: int | Sequence[int],
        section: Section | None = None,
        *,
        axis: str | None = None,
        face: str | None = None,
    ) -> None:
        """Check this column from now on: one element, or a list of those that it is meshed into.

        A column of ``add_column`` needs its tag alone. For another, ``face`` is the local direction that the section's
        + face along ``axis`` (X) looks: "+y", "-y", "+z" or "-z". In 2D it defaults to the side towards +x, or the top
        of a level element. In 3D it must be given.
        Where the section has no h0, the whole column's length serves, or twice that if an end turns freely.
        """
        elements, known = np.ravel(element).tolist(), set(self._ops.getEleTags())
        for each in elements or [element]:
            if not elements or each not in known:
                raise InputError("Element {each} is not in the model. Define it before watching it.", each=each)
        pieces = tuple(map(int, elements)) if np.ndim(element) else ()
        found = [watched_element(self._ops, int(each), section, axis, face, pieces) for each in elements]
        for watched in found:
            if watched.added and watched.added.units != self._units:
                units = watched.added.units.name
                raise InputError(
                    "Element {element} was added in {units}. Give the Monitor the same units.",
                    element=watched.element,
                    units=units,
                )
        if pieces:
            refuse_broken_line(self._ops, pieces)
        settle_guesses(self._ops)
        if not self._watched:
            self._ops.parameter(self._mark)
        self._waiting += found
        self._watched += found

    def step(self) -> list[dict[str, Any]]:
        """Call once after each converged step. Returns the events that are new in it.

        Raises ``AnalysisError`` if a column of ``add_column`` lies outside the limits that its springs hold it to.
        """
        self._refuse_lost_elements()
        if self._waiting:
            self._begin()
        check_forces(self._ops, (each.added for each in self._watched if each.added))
        refuse_unbalanced(self._ops, (each.element for each in self._watched if not each.added))
        self._step += 1
        new = []
        for ratios, tracks in self._tracks.items():
            local = [local_forces(self._ops, track.watched.element) for track in tracks]
            forces = np.vstack([self._in_section(track, each) for track, each in zip(tracks, local)])
            by_end = (len(tracks), len(_ENDS), -1)
            shares = np.column_stack([ratios.bending(forces), ratios.shear(forces)]).reshape(by_end)
            for track, own, state, share in zip(tracks, local, forces.reshape(by_end), shares):
                track.forces.append(state)
                new += self._record(track, own, state, share)
        return new

    @property
    def events(self) -> pd.DataFrame:
        """The first yield, shear and axial event of each element end."""
        return pd.DataFrame(list(self._events.values()), columns=[*_WHERE, "event", "ratio"])

    @property
    def table(self) -> pd.DataFrame:
        """The forces and ratios of each element end at each step, in kN and kN·m."""
        return pd.DataFrame(self._rows, columns=[*_WHERE, *_FORCES, "bending_ratio", "shear_ratio"])

    @property
    def notes(self) -> list[str]:
        """The assumptions and warnings so far. Each was logged when it arose."""
        return render(self._notes)

    def report(self, path: str | os.PathLike[str], lang: str = "en") -> None:
        """Write an HTML file of column pages, with the path of each column's ends drawn on its M-N diagram."""
        from ..report.pages.column_page import column_page, columns_report

        if not self._rows:
            raise InputError("The Monitor has read no step yet, so it has nothing to report.")
        pages = []
        for ratios, tracks in self._tracks.items():
            first, section = tracks[0].watched, ratios.section
            states = np.vstack([state for track in tracks for state in track.forces])
            worst = states[np.nan_to_num(ratios.shear(states), posinf=0.0).argmax()]
            in_space = first.in_space
            for k, axis in enumerate(section.axes if in_space else ("X",)):
                N, M, Q = worst[0], worst[1 + k], worst[3 + k]
                h0 = ratios.along[axis].section.h0
                strength = strength_of(section, axis, h0, tracks[0].accuracy)
                paths = [np.array(track.forces)[:, end, [0, 1 + k]] for track in tracks for end in range(len(_ENDS))]
                name = "X" if axis == first.axis else "Y"
                M_Q = max(abs(M / Q), (h0 or 0) / 2) if Q else None
                pages.append(column_page(strength, name, lang, paths=paths, N=N, M_Q=M_Q, contours=in_space and not k))
        write_files({Path(path): columns_report(pages, self._notes, lang).encode()})

    def _refuse_lost_elements(self) -> None:
        present = set(self._ops.getEleTags()) if self._mark in self._ops.getParamTags() else set()
        if lost := {each.element for each in self._watched} - present:
            raise InputError(
                "Element {min} is no longer in the model. After a wipe, make a new Monitor.", min=min(lost)
            )

    def _begin(self) -> None:
        """Settle what depends on the rest of the model, which is complete by the first step."""
        joints = UserJoints(self._ops)
        refuse_used_inner_nodes(self._ops, (watched.added for watched in self._waiting if watched.added))
        for watched in self._waiting:
            column = watched.added.column if watched.added else None
            accuracy = column.accuracy if column else Accuracy(DEFAULT_SHEAR)
            # A column added with no cap is one whose shear most needs watching.
            shear = self._shear or (DEFAULT_SHEAR if accuracy.shear == "none" else accuracy.shear)
            section, h0_y = self._with_heights(watched, joints)
            key = section, shear, h0_y
            if key not in self._ratios:
                self._ratios[key] = Ratios(*key)
                self._tell(self._ratios[key].notes())
            ratios = self._ratios[key]
            self._tracks.setdefault(ratios, []).append(_Track(watched, ratios, replace(accuracy, shear=shear)))
        self._waiting = []
        settle_guesses(self._ops, joints)

    def _with_heights(self, watched: Watched, joints: UserJoints) -> tuple[Section, float | None]:
        """The section with its h0 along X, and that along Y where it differs."""
        section = watched.section
        if section.h0:
            return section, None
        length, free = clear_height(self._ops, joints, watched, self._units)
        along_x, along_y = (2 * length if each else length for each in free)
        if along_x == along_y:
            self._tell([note("monitor_cantilever" if any(free) else "monitor_height", section.name, length)])
            return replace(section, h0=along_x), None
        self._tell([note("monitor_one_way", section.name, length, "XY"[free.index(True)])])
        return replace(section, h0=along_x), along_y

    def _tell(self, notes: list[Note]) -> None:
        show(each for each in notes if each not in self._notes)
        self._notes |= dict.fromkeys(notes)

    def _in_section(self, track: _Track, local: LocalForces) -> Array:
        watched, ratios = track.watched, track.ratios
        M, Q = local.M @ watched.axes.T * self._units.moment, local.Q @ watched.axes.T * self._units.force
        if "Y" not in ratios.along and np.abs(M[:, 1]).max() > 1e-4 * ratios.X.exact.peak:
            raise InputError(
                "Element {element} bends along Y, but {name} gives its steel by depth alone. "
                "Add offsets, or check face.",
                element=watched.element,
                name=ratios.section.name,
            )
        return np.column_stack([local.N * self._units.force, M, Q])

    def _record(self, track: _Track, local: LocalForces, states: Array, shares: Array) -> list[dict[str, Any]]:
        watched, new = track.watched, []
        limits = watched.added.limits if watched.added else []
        excesses = [(each.event, each.excess(local) + each.margin) for each in limits]
        for side, (end, state, (bending, shear)) in enumerate(zip(_ENDS, states, shares.tolist())):
            where = (self._step, watched.element, watched.section.name, end)
            self._rows.append((*where, *(state / list(_FORCES.values())).tolist(), bending, shear))
            reached = {event for event, excess in excesses if excess[side] >= 0}
            if reached:
                self._look_for_reversal(track, end, local.M[side])
            for event, ratio in {EventName.YIELD: bending, EventName.SHEAR: shear, EventName.AXIAL: bending}.items():
                passed = ratio >= self._threshold and math.isinf(bending) == (event is EventName.AXIAL)
                if (passed or event in reached) and (watched.element, end, event) not in self._events:
                    new.append(dict(zip(_WHERE, where)) | {"event": event.value, "ratio": ratio})
                    self._events[watched.element, end, event] = new[-1]
        return new

    def _look_for_reversal(self, track: _Track, end: str, moments: Array) -> None:
        """Warn of a hinge that yields both ways: it lengthens each time, and nothing closes it again."""
        if track.first_yield.setdefault(end, moments) @ moments < 0:
            self._tell([note("hinge_reversed", track.watched.section.name)])
