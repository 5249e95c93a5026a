"""The largest jobs that are accepted. docs/input.md lists them."""

from pushover_mn.errors import Message

FILE_BYTES = 50_000_000
UNPACKED_BYTES = 100_000_000
ROWS = 200_000
TABLE_COLUMNS = 200
CELL_CHARACTERS = 2_000
BARS = 1_000
RESULT_ROWS = 5_000_000
STOREYS = 100
BAYS = 50
FRAMES = 100
MEMBERS = 20_000
MEMBER_STEPS = 2_000_000
CASES = 100_000
GRID_LINES = 200  # along each axis
PLACEMENTS = 100_000  # that a layout's rows fill, counting those that later rows replace
DIRECTIONS = 72


def too_many_members(members: int, steps: int) -> str:
    """Why a model is too large; empty if it is not."""
    if members <= MEMBERS and members * steps <= MEMBER_STEPS:
        return ""
    return Message(
        "{members} members in {steps} steps is over the limit of {members2} members or {member_steps} members × steps.",
        members=members,
        steps=steps,
        members2=MEMBERS,
        member_steps=MEMBER_STEPS,
    )
