"""The limits of route 3's scope, of detailing and of deflection: each on the limit, and just past it."""

import pytest

from pushover_mn.model.definition.building import Building
from pushover_mn.route3b.legal_limits import outside_the_law


@pytest.mark.parametrize(
    ("on", "parts"),
    [
        ((30_000, 30_000), {}),
        ((5000, 30_000, 30_000), {"basements": 1}),
        ((30_000, 30_000, 12_000), {"penthouses": 1}),
    ],
)
def test_route_3_ends_at_60_m(on, parts):
    past = (*on[:-1], on[-1] + 1)
    found = [outside_the_law(Building(heights, (1e6,) * len(on), **parts)) for heights in (on, past)]
    assert [[each.key for each in notes] for notes in found] == [[], ["over_60_m"]]
