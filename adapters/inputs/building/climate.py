"""Snow from a depth and wind from V0, as the floor forces that a file could have typed."""

from dataclasses import replace

from pushover_mn.model.definition import wind
from pushover_mn.model.definition.building import Building
from pushover_mn.model.framing.space_framing import space_framing
from pushover_mn.notes import note

from .problems import InputProblems

_LEAST_SNOW = 5.0  # cm: less was probably given in metres
_HEAVY_SNOW = 100.0  # cm: from this depth an area is designated for heavy snow (Notification 1455) [recalled]


def with_snow(building: Building, findings: InputProblems) -> Building:
    loads = building.design_loads
    if loads.snow_depth_cm is None:
        return building
    if loads.snow:
        findings.fault("loads.snow_depth_cm", "is given beside snow. Give the depth or the floors' loads, not both.")
    if not building.has_slabs:
        findings.fault("loads.snow_depth_cm", "needs slabs, which show the roofs. Without them, give snow in kN.")
    findings.stop_at_problems()
    snow = tuple(loads.snow_pressure * floor.total.roof for floor in space_framing(building).floors[1:])
    findings.notes.append(note("snow_from_depth", "", loads.snow_depth_cm, 1e6 * loads.snow_pressure, sum(snow) / 1e3))
    if 0 < loads.snow_depth_cm < _LEAST_SNOW:
        findings.notes.append(note("snow_shallow", "", loads.snow_depth_cm))
    if loads.snow_depth_cm >= _HEAVY_SNOW and not loads.heavy_snow:
        findings.notes.append(note("snow_may_be_heavy", "", loads.snow_depth_cm))
    return replace(building, design_loads=replace(loads, snow=snow))


def with_wind(building: Building, findings: InputProblems) -> Building:
    loads = building.design_loads
    if loads.V0 is None:
        return building
    if loads.wind:
        findings.fault("loads.V0", "is given beside wind. Give the speed or the floor forces, not both.")
    if not building.in_space:
        findings.fault("loads.V0", "needs the plan of a building file. For plane frames, give wind in kN by floor.")
    findings.stop_at_problems()
    forces = {axis: wind.wind_forces(building, loads.V0, axis) for axis in "XY"}
    q = wind.velocity_pressure(loads.V0, wind.TERRAINS[loads.terrain], building.height)
    findings.notes.append(note("wind_from_speed", "", loads.terrain, q, *(sum(each) / 1e3 for each in forces.values())))
    return replace(building, design_loads=replace(loads, wind=forces))
