"""Put our columns into your own OpenSeesPy model: a portal with an elastic beam, in kN and m."""

import pushover_mn as pmn

ops = pmn.load_opensees()
fields = {"name": "C1", "kind": "PC", "b": 800, "D": 1200, "Fc": 50, "hoops": "4-D13@100"}
bars = {"bars": "4-D25:70; 4-D25:1130", "bar_grade": "SD390"}
column = pmn.section(**fields, **bars, tendons="8C-SBPR930/1080-φ32", tendon_depths="200 450 750 1000")

ops.model("basic", "-ndm", 2, "-ndf", 3)
for tag, x, y in ((1, 0.0, 0.0), (2, 8.0, 0.0), (3, 0.0, 4.5), (4, 8.0, 4.5)):
    ops.node(tag, x, y)
ops.fixY(0.0, 1, 1, 1)
ops.geomTransf("Linear", 1)
ops.element("elasticBeamColumn", 1, 3, 4, 0.6, 3.3e7, 0.06, 1)

columns = [pmn.add_column(ops, column, bottom, top, units="kN-m") for bottom, top in ((1, 3), (2, 4))]

ops.timeSeries("Linear", 1)
ops.pattern("Plain", 1, 1)
ops.load(3, 0.0, -5000.0, 0.0)
ops.load(4, 0.0, -5000.0, 0.0)
ops.constraints("Plain")
ops.numberer("RCM")
ops.system("BandGeneral")
ops.test("NormDispIncr", 1e-8, 10)
ops.algorithm("Newton")
ops.integrator("LoadControl", 1.0)
ops.analysis("Static")
ops.analyze(1)

ops.loadConst("-time", 0.0)
ops.pattern("Plain", 2, 1)
ops.load(3, 1000.0, 0.0, 0.0)
curve = pmn.push(ops, 3, 1, 0.09)

print(f"Base shear {1000 * curve.load_factor.iloc[-1]:.0f} kN")
for element in columns:
    N, _, M = ops.eleResponse(element, "localForce")[:3]
    print(f"N = {N:.0f} kN, M = {M:.0f} kNm")  # the two columns differ, because their strength follows N
