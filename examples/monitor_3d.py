"""Watch the columns of your own 3D model: an elastic one-storey frame in N and mm, pushed along a diagonal."""

import pushover_mn as pmn

ops = pmn.load_opensees()
column = pmn.section(name="C1", kind="RC", b=600, D=700, Fc=30, bars="12-D25", dt=70, hoops="3-D13@100", h0=2800)

ops.model("basic", "-ndm", 3, "-ndf", 6)
ops.geomTransf("Linear", 1, 0.0, 1.0, 0.0)  # columns: local z along global Y, so local y lies along global X
ops.geomTransf("Linear", 2, 0.0, 0.0, 1.0)
corners = ((0.0, 0.0), (6000.0, 0.0), (6000.0, 6000.0), (0.0, 6000.0))
for k, (x, y) in enumerate(corners, 1):
    ops.node(k, x, y, 0.0)
    ops.node(10 + k, x, y, 3500.0)
    ops.fix(k, 1, 1, 1, 1, 1, 1)
    ops.element("elasticBeamColumn", k, k, 10 + k, 4.2e5, 24400.0, 10200.0, 2e10, 1.26e10, 1.72e10, 1)
for k in range(1, 5):
    ops.element("elasticBeamColumn", 10 + k, 10 + k, 11 + k % 4, 4e5, 24400.0, 10200.0, 2e10, 2.1e10, 8e9, 2)

monitor = pmn.Monitor(ops, units="N-mm")
for element in range(1, 5):
    monitor.watch(element, column, face="+y")

ops.timeSeries("Constant", 1)
ops.timeSeries("Linear", 2)
for series, load in ((1, (0.0, 0.0, -1.5e6)), (2, (2e4, 1e4, 0.0))):
    ops.pattern("Plain", series, series)
    for node in range(11, 15):
        ops.load(node, *load, 0.0, 0.0, 0.0)
ops.constraints("Plain")
ops.numberer("RCM")
ops.system("BandGeneral")
ops.algorithm("Linear")
ops.integrator("LoadControl", 1.0)
ops.analysis("Static")

for _ in range(22):
    ops.analyze(1)
    for event in monitor.step():
        print("step {step}: {event} at end {end} of element {element}".format(**event))
print(monitor.table.tail(8).round(2).to_string(index=False))
