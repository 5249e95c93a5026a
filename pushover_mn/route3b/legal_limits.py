"""The law's limits: the greatest height, the least Z and Ds, the largest drift limit, a push each way."""

from ..model.definition.building import Analysis, Building, Rules
from ..model.definition.direction import AXIS_DIRECTIONS, Direction
from ..notes import Note, note

GREATEST_HEIGHT = 60_000.0  # the Act, article 20, and the Order, article 81
_PENTHOUSE_LEFT_OUT = 12_000.0  # of the height, at most (the Order, article 2)
LEAST_Z = 0.7  # Notification 1793
LEAST_DS, LEAST_DS_OF_RC = 0.25, 0.3  # Notification 1792; the first needs steel in the columns
LARGEST_DRIFT_LIMIT = 1 / 120  # Notification 1320, 14
_ROUNDING = 1.005  # so that 0.00834 passes for 1/120
AXES_BY_DEGREES = {Direction(label).degrees: label for label in AXIS_DIRECTIONS}
_DECIMALS = 3  # to which two directions are the same


def outside_the_law(building: Building) -> list[Note]:
    rules, notes = building.rules, []
    if (height := _legal_height(building)) > GREATEST_HEIGHT:
        notes.append(note("over_60_m", "", height / 1000))
    if building.seismic.Z < LEAST_Z:
        notes.append(note("Z_below_law", "", building.seismic.Z, LEAST_Z))
    least_Ds = min((Ds for storeys in rules.Ds.values() for Ds in storeys), default=LEAST_DS)
    if least_Ds < LEAST_DS:
        notes.append(note("Ds_below_law", "", least_Ds, LEAST_DS))
    if rules.drift_limit > LARGEST_DRIFT_LIMIT * _ROUNDING:
        notes.append(note("drift_limit_above_law", "", 1 / rules.drift_limit))
    elif rules.drift_limit > Rules.drift_limit:
        notes.append(note("drift_limit_eased", "", 1 / rules.drift_limit))
    return notes


def _legal_height(building: Building) -> float:
    on_the_roof = sum(building.heights[storey] for storey in building.storeys.on_the_roof)
    return building.height + max(on_the_roof - _PENTHOUSE_LEFT_OUT, 0.0)


def not_pushed(analysis: Analysis) -> list[Note]:
    pushed = {round(Direction(direction).degrees, _DECIMALS): direction for direction in analysis.directions}
    along_axes = {degrees: name for degrees, name in pushed.items() if degrees in AXES_BY_DEGREES}
    notes = []
    # Beside pushes along the axes, a diagonal one is an extra, and needs no opposite.
    for degrees, direction in (along_axes or pushed).items():
        opposite = round((degrees + 180) % 360, _DECIMALS)
        if opposite not in pushed:
            notes.append(note("one_way_only", "", AXES_BY_DEGREES.get(opposite, f"{opposite:g}"), direction))
    skipped = [name for each, name in AXES_BY_DEGREES.items() if not {each, (each + 180) % 360} & pushed.keys()]
    if skipped:
        notes.append(note("directions_skipped", "", ", ".join(skipped)))
    return notes
