"""The secondary beams that are part of the frame, whatever the file calls them."""

from pushover_mn.model.takedown.plan_lines import NEAR, PlanLine

from .girder_lines import runs_of
from .members import Girder, StbMembers, column_index, girder_index, material

_AT_FLOOR = 1000.0  # mm: a beam whose top is further from its floor is a landing's


def frame_beams(members: StbMembers, level: int, walls: list[PlanLine]) -> set[Girder]:
    """The concrete beams that join two columns, hold up a column, rest on a post, or run along one of these walls;
    and the beams that those rest on."""
    on_level = [each for each in members.girders if each.level == level]
    height, under = members.site.heights[level], members.columns_under(level)
    girders = girder_index([each for each in on_level if not each.is_secondary])
    beams = girder_index(
        [
            each
            for each in on_level
            if each.is_secondary and material(each.node) != "S" and (not level or abs(each.top - height) <= _AT_FLOOR)
        ]
    )
    found = {each for wall in walls for each in beams.near(wall) if wall.overlap(each.line) > NEAR}
    for run in runs_of(beams.items, lambda one, _: not under.near(one.line.end) and not girders.near(one.line.end)):
        if all(under.near(end) for end in run.line.ends) and not all(run.pins):
            found.update(run.pieces)
    standing = members.columns_under(level + 1).items if level else []
    meeting = [each for each in standing if not under.near(each.at)] + under.items
    for column in column_index([each for each in meeting if material(each.node) != "S"]).items:
        if not girders.near(column.at):
            found.update(beams.near(column.at))
    waiting = list(found)
    while waiting:
        for end in waiting.pop().line.ends:
            if not under.near(end) and not girders.near(end):
                touching = beams.near(end)
                bearers = [each for each in touching if each.line.passes(end)] or touching
                waiting += [each for each in bearers if each not in found]
                found.update(bearers)
    return found
