"""Small OpenSeesPy models of a user's, in kN and m unless they say otherwise."""

from plugin_checks import UNITS, newton

import pushover_mn as pmn

RC = {"name": "C1", "kind": "RC", "b": 600, "D": 600, "Fc": 30, "bars": "12-D25", "dt": 65, "hoops": "4-D13@100"}
WEAK = RC | {"hoops": "2-D10@200"}


def rc(fields=RC, **changes):
    return pmn.section(**fields | changes)


def strength(section, N, name, axis="X", **options):
    return pmn.capacity(section, [N], **options).query(f"axis == '{axis}'")[name].iloc[0]


def post(ops, height, guided=True):
    """Nodes 1 and 2 of a column with a fixed base. A guided top sways without turning."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.node(1, 0.0, 0.0)
    ops.node(2, 0.0, height)
    ops.fix(1, 1, 1, 1)
    if guided:
        ops.fix(2, 0, 0, 1)


def post_in_space(ops, top, guided=False):
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.node(1, 0.0, 0.0, 0.0)
    ops.node(2, *map(float, top))
    ops.fix(1, 1, 1, 1, 1, 1, 1)
    if guided:
        ops.fix(2, 0, 0, 0, 1, 1, 1)


def portal(ops, section, units="kN-m", height=3.6, beam_first=True, **options):
    """Columns from nodes 1 and 2 to nodes 3 and 4, under an elastic beam. Returns their elements."""
    kN, m = UNITS[units]
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for tag, x, y in ((1, 0.0, 0.0), (2, 7.0, 0.0), (3, 0.0, height), (4, 7.0, height)):
        ops.node(tag, x * m, y * m)
    ops.fixY(0.0, 1, 1, 1)
    ops.geomTransf("Linear", 1)
    beam = ("elasticBeamColumn", 1, 3, 4, 0.4 * m**2, 2.5e7 * kN / m**2, 0.03 * m**4, 1)
    if beam_first:
        ops.element(*beam)
    elements = [pmn.add_column(ops, section, bottom, top, units=units, **options) for bottom, top in ((1, 3), (2, 4))]
    if not beam_first:
        ops.element(*beam)
    return elements


def pattern(ops, tag, loads):
    ops.timeSeries("Linear", tag)
    ops.pattern("Plain", tag, tag)
    for node, load in loads.items():
        ops.load(node, *map(float, load), *[0.0] * (ops.getNDF(node)[0] - len(load)))


def loaded(ops, gravity, lateral=None, test=()):
    """Applies and holds the gravity loads, and then defines the lateral ones. Each is forces by node."""
    pattern(ops, 1, gravity)
    newton(ops, *test)
    assert ops.analyze(10) == 0
    ops.loadConst("-time", 0.0)
    if lateral:
        pattern(ops, 2, lateral)


def last_load(ops, node, target, dof=1, steps=20, monitor=None):
    return pmn.push(ops, node, dof, target, steps, monitor).load_factor.iloc[-1]
