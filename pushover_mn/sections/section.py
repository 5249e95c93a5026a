"""One section model for every method. Bending is along X; ``about("Y")`` turns the section for the other axis."""

import math
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from ..errors import InputError
from ..notes import Note
from ..numerics import Array
from .details import Details
from .geometry import Figure, Numbers, Rectangle, Ring
from .materials import ES

Kind = Literal["RC", "PC", "PCaPC", "SRC", "CFT"]
_COS_45 = 0.707  # rounded down, so that a bar at 45° counts as within


@dataclass(frozen=True)
class Steel:
    """A bar or a tendon at (x, y) from the centre; a whole layer where y is not known."""

    x: float
    y: float | None
    area: float
    fy: float
    E: float = ES
    prestress: float = 0.0  # effective stress
    overstrength_allowed: bool = False
    count: int = 1  # bars that share this area, for drawing

    def moved(self, x: float, y: float | None, area: float, count: int) -> "Steel":
        """Steel of the same material in another place. Large schedules make many, and ``replace`` is slow."""
        return Steel(x, y, area, self.fy, self.E, self.prestress, self.overstrength_allowed, count)


class SteelArrays(NamedTuple):
    """Bars and tendons side by side, to work on all at once."""

    x: Array
    y: Array  # 0 for a layer
    area: Array
    fy: Array
    E: Array
    prestrain: Array  # tension positive


@dataclass(frozen=True)
class Hoops:
    area: float  # of all legs that cross a shear crack
    pitch: float
    fy: float
    size: float = 0.0  # the number in its name; 0 where it is given by its area


@dataclass(frozen=True)
class SteelShape:
    """An H, box or pipe, with H along the web. It lies with H along X unless ``weak``. Fillets are ignored."""

    form: Literal["H", "box", "pipe"]
    H: float
    B: float
    tw: float
    tf: float
    fy: float
    E: float = ES
    weak: bool = False
    filled: bool = True
    half_ring_shear: bool = False
    overstrength_allowed: bool = False

    @property
    def depth(self) -> float:
        return self.B if self.weak else self.H

    @property
    def width(self) -> float:
        return self.H if self.weak else self.B

    @cached_property
    def plates(self) -> tuple[Figure, ...]:
        if self.form == "pipe":
            return (Ring(self.H, self.H - 2 * self.tw),)
        flanges = [self._placed(self.tf, self.B, side * (self.H - self.tf) / 2, 0) for side in (1, -1)]
        offsets = [0.0] if self.form == "H" else [side * (self.B - self.tw) / 2 for side in (1, -1)]
        return (*flanges, *(self._placed(self.H - 2 * self.tf, self.tw, 0, offset) for offset in offsets))

    @property
    def core(self) -> Figure:
        """The inside of a box or pipe."""
        if self.form == "pipe":
            return Ring(self.H - 2 * self.tw)
        return self._placed(self.H - 2 * self.tf, self.B - 2 * self.tw, 0, 0)

    @property
    def area(self) -> float:
        return sum(plate.area for plate in self.plates)

    def _placed(self, along: float, across: float, u: float, v: float) -> Rectangle:
        return Rectangle(across, along, v, u) if self.weak else Rectangle(along, across, u, v)


@dataclass(frozen=True)
class Section:
    """A member's section in N and mm. A depth d from the +X face stands at x = D/2 − d."""

    name: str
    kind: Kind
    b: float
    D: float
    Fc: float
    Ec: float
    round: bool = False
    bars: tuple[Steel, ...] = ()
    tendons: tuple[Steel, ...] = ()
    hoops: Hoops | None = None
    hoops_y: Hoops | None = None
    shape: SteelShape | None = None
    h0: float | None = None
    N_from: float = -math.inf
    N_to: float = math.inf
    notes: tuple[Note, ...] = ()  # defaults used and assumptions made in reading it
    given: tuple[tuple[str, str], ...] = ()  # the schedule's fields as they were typed
    details: Details = Details()  # noqa: RUF009
    other_end: "Section | None" = field(default=None, compare=False)  # of a column, where that has more steel

    @cached_property
    def outline(self) -> Figure:
        return Ring(self.D) if self.round else Rectangle(self.D, self.b)

    @property
    def concrete(self) -> tuple[tuple[int, Figure], ...]:
        """The concrete as figures to add (+1) and take away (−1). Bars and tendons displace none."""
        if self.shape is None:
            return ((1, self.outline),)
        if self.kind == "CFT":
            return ((1, self.shape.core),)
        holes = self.shape.plates if self.shape.filled else (*self.shape.plates, self.shape.core)
        return ((1, self.outline), *((-1, hole) for hole in holes))

    @property
    def concrete_area(self) -> float:
        return sum(sign * figure.area for sign, figure in self.concrete)

    def concrete_beyond(self, c: Numbers, s: Numbers, t: Array) -> Array:
        """∫dA, ∫x dA and ∫y dA over the concrete where x·c + y·s ≥ t."""
        return np.asarray(sum(sign * np.array(figure.beyond(c, s, t)) for sign, figure in self.concrete))

    @property
    def continuous_bars(self) -> tuple[Steel, ...]:
        """The bars that cross the critical section. A precast member's stop at the joint."""
        return () if self.kind == "PCaPC" else self.bars

    @property
    def pw(self) -> float:
        """The hoop ratio aw/(b·s), as a fraction. A round section's b is that of the square of the same area."""
        return self.hoops.area / (self.squared().b * self.hoops.pitch) if self.hoops else 0.0

    @cached_property
    def Pe(self) -> float:
        """The effective prestressing force."""
        return sum(tendon.area * tendon.prestress for tendon in self.tendons)

    @cached_property
    def axes(self) -> tuple[str, ...]:
        return ("X",) if any(steel.y is None for steel in self.bars + self.tendons) else ("X", "Y")

    @cached_property
    def symmetric(self) -> bool:
        """Whether turning the section over leaves it as it was."""
        places = self._places
        return all(places.get((-x, y, kind)) == count for (x, y, kind), count in places.items())

    @cached_property
    def lopsided(self) -> bool:
        """Whether steel is off centre across the width, which turns the neutral axis even under Mx alone."""
        places = self._places
        return any(places.get((x, -y, kind)) != count for (x, y, kind), count in places.items())

    @cached_property
    def _places(self) -> Counter[tuple[int, int, tuple[float, ...]]]:
        """The count of steel of each kind at each place, which is rounded so that mirror images compare equal."""
        per_x, per_y = 1e9 / self.D, 1e9 / self.b
        return Counter(
            [
                (round(per_x * steel.x), round(per_y * (steel.y or 0)), (steel.area, steel.fy, steel.prestress))
                for steel in self.bars + self.tendons
            ]
        )

    @cached_property
    def steel_arrays(self) -> SteelArrays:
        """The continuous bars and then the tendons."""
        bars = [(bar.x, bar.y or 0.0, bar.area, bar.fy, bar.E, 0.0) for bar in self.continuous_bars]
        tendons = [(each.x, each.y or 0.0, each.area, each.fy, each.E, self.prestrain(each)) for each in self.tendons]
        return SteelArrays(*np.array(bars + tendons).reshape(-1, len(SteelArrays._fields)).T.copy())

    def about(self, axis: str) -> "Section":
        """The section with this axis as its X."""
        if axis == "X":
            return self
        if axis not in self.axes:
            raise InputError(
                "{name}: the Y axis is not defined, because bars or tendons are given by depth alone. "
                "Give bars round the perimeter (16-D25) or with offsets (2-D25:70:70 730), and tendon_offsets.",
                name=self.name,
            )

        def turned(group: tuple[Steel, ...]) -> tuple[Steel, ...]:
            return tuple(steel.moved(steel.y or 0.0, steel.x, steel.area, steel.count) for steel in group)

        return replace(
            self,
            b=self.D,
            D=self.b,
            bars=turned(self.bars),
            tendons=turned(self.tendons),
            hoops=self.hoops_y,
            hoops_y=self.hoops,
            shape=self.shape and replace(self.shape, weak=not self.shape.weak),
        )

    def facing(self, sign: int) -> "Section":
        """The section with the face that a moment of this sign compresses as its +X face."""
        if sign > 0 or self.symmetric:
            return self
        return replace(
            self,
            bars=tuple(replace(bar, x=-bar.x) for bar in self.bars),
            tendons=tuple(replace(tendon, x=-tendon.x) for tendon in self.tendons),
        )

    def overstrong(self, factor: float) -> "Section":
        """The section with the factor on those bars and steel shapes that the law allows it for."""
        if factor == 1:
            return self
        shape = self.shape
        return replace(
            self,
            bars=tuple(replace(bar, fy=bar.fy * factor) if bar.overstrength_allowed else bar for bar in self.bars),
            shape=replace(shape, fy=shape.fy * factor) if shape and shape.overstrength_allowed else shape,
        )

    def squared(self) -> "Section":
        """A round section as the square of the same area, its steel drawn in by the same ratio. For shear."""
        if not self.round:
            return self
        k = math.sqrt(math.pi) / 2
        return replace(
            self,
            round=False,
            b=k * self.D,
            D=k * self.D,
            bars=tuple(replace(bar, x=k * bar.x) for bar in self.bars),
            tendons=tuple(replace(tendon, x=k * tendon.x) for tendon in self.tendons),
        )

    def tension_bars(self, beam: bool = False) -> tuple[float, float]:
        """The area at of the tension bars under a positive moment, and their depth d; zeros where there are none.

        A beam counts its whole tension half. A column counts the bars of its tension face and any second row,
        which is a row within D/8 of it; a round column counts the bars within 45° of its tension side.
        """
        far = min((bar.x for bar in self.bars), default=0.0)
        if beam:
            limit = 0.0
        elif self.round:
            limit = far * _COS_45
        else:
            limit = far + self.D / 8
        return self.resultant_of(tuple(bar for bar in self.bars if bar.x < min(limit, -1e-9 * self.D)))

    def tension_tendons(self) -> tuple[float, float]:
        """The area and depth of the tendons in the tension half under a positive moment."""
        return self.resultant_of(tuple(tendon for tendon in self.tendons if tendon.x < -1e-9 * self.D))

    def resultant_of(self, group: tuple[Steel, ...]) -> tuple[float, float]:
        """The area of some steel and the depth of its centroid; zeros for none."""
        area = sum(steel.area for steel in group)
        return (area, self.D / 2 - sum(steel.area * steel.x for steel in group) / area) if area else (0.0, 0.0)

    def prestrain(self, tendon: Steel) -> float:
        """ε_sp + ε_sc of Takeuchi and Sakata's eq. 1: a tendon's strain where the concrete beside it has none."""
        return tendon.prestress / tendon.E + self.decompression_strain(tendon.x, tendon.y or 0.0)

    def decompression_strain(self, x: float, y: float) -> float:
        """ε_sc: the strain that the effective prestress leaves in the gross concrete at (x, y)."""
        uniform, along_x, along_y = self._prestress_plane
        return (uniform + along_x * x + along_y * y) / self.Ec

    @cached_property
    def _prestress_plane(self) -> tuple[float, float, float]:
        Ix, Iy = self.outline.inertia
        return (
            self.Pe / self.outline.area,
            sum(t.area * t.prestress * t.x for t in self.tendons) / Ix,
            sum(t.area * t.prestress * (t.y or 0.0) for t in self.tendons) / Iy,
        )
