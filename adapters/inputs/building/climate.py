"""Snow from a depth and wind from V0, as the floor forces that a file could have typed."""

from dataclasses import replace

from pushover_mn.model.definition import wind
from pushover_mn.model.definition.building import Building
from pushover_mn.notes import note

from .problems import InputProblems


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
