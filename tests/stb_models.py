"""ST-Bridge models for tests: the plain building of stb/faults with something changed or added.

It has two storeys (4000 and 3500 mm), two 6 m bays along X and one along Y, 600 × 600 columns, 400 × 700 girders and
150 mm slabs. Its nodes at Y = 0 are 1, 3, 5 on the ground, 2, 4, 6 on the first floor and 13, 14, 15 on the roof; those
at Y = 6000 are 7, 9, 11, then 8, 10, 12, then 16, 17, 18.
"""

import re
import tomllib
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import pandas as pd

import pushover_mn as pmn
from pushover_mn.model.assembly import assemble
from pushover_mn.model.takedown.patches import total_of
from pushover_mn.model.takedown.unit_weights import Load
from pushover_mn_adapters.inputs.building.frame_file import building_of, read_project

FAULTS = Path(__file__).parent / "stb/faults"
WALL_SECTION = """<StbSecWall_RC id="9" name="W18"><StbSecFigureWall_RC><StbSecWall_RC_Straight t="180"/></StbSecFigureWall_RC>
    <StbSecBarArrangementWall_RC><StbSecBarWall_RC_DoubleNet pos="VERTICAL" D="D13" pitch="200"/>
    <StbSecBarWall_RC_DoubleNet pos="HORIZONTAL" D="D10" pitch="150"/></StbSecBarArrangementWall_RC></StbSecWall_RC>"""


def text_of(name="00-plain", changes=None, more=""):
    text = (FAULTS / f"{name}.stb").read_text("utf-8")
    for old, new in (changes or {}).items():
        assert old in text, old
        text = text.replace(old, new)
    return text.replace("</ST_BRIDGE>", f"{more}</ST_BRIDGE>")


def nodes(**places):
    """nodes(n50=(3000, 0, 4000)) is node 50."""
    return "".join(f'<StbNode id="{name[1:]}" X="{x}" Y="{y}" Z="{z}"/>' for name, (x, y, z) in places.items())


def girder(number, start, end, more="", tag="StbGirder", section=2):
    return f'<{tag} id="{number}" name="G{number}" id_node_start="{start}" id_node_end="{end}" id_section="{section}" {more}/>'


def wall(order, more="", inside="", number=200):
    return f'<StbWall id="{number}" name="W" id_section="9" {more}><StbNodeIdOrder>{order}</StbNodeIdOrder>{inside}</StbWall>'


def moved(text, move):
    """With every node's (x, y) put through a function."""

    def node(found):
        x, y = move(float(found[1]), float(found[2]))
        return f' X="{x:.2f}" Y="{y:.2f}" Z='

    return re.sub(r' X="([^"]+)" Y="([^"]+)" Z=', node, text)


@dataclass
class Imported:
    folder: Path

    def keys(self, name="building"):
        return tomllib.loads((self.folder / f"{name}.toml").read_text("utf-8"))

    def table(self, name):
        return pd.read_csv(self.folder / f"{name}.csv", dtype={"floor": str})

    def rows(self, name):
        """A schedule's filled cells, by mark."""
        table = pd.read_csv(self.folder / f"{name}.csv", dtype=str).set_index("name")
        return {mark: row.dropna().to_dict() for mark, row in table.iterrows()}

    def placed(self, member, storey=None):
        layout = self.table("layout")
        return layout[(layout["member"] == member) & ((layout["storey"] == storey) | (storey is None))]

    def point(self, text):
        grid = self.keys()["grid"]
        return tuple(grid[word] if word in grid else float(word) for word in text.lstrip("'").split("/"))

    @cached_property
    def building(self):
        return building_of(read_project(self.folder / "building.toml"))

    @cached_property
    def structure(self):
        return assemble(self.building)

    @property
    def weights(self):
        """The seismic weights that the building takes, in kN."""
        return [each / 1e3 for each in self.building.weights]

    def live_on(self, name):
        """The live load on a girder, in kN."""
        (girder,) = (each for each in self.structure.members if each.name == name)
        return total_of(girder.patches, Load(live=1.0)) / 1e3

    def Mu(self, axis="X"):
        return pmn.capacity(self.folder / "columns.csv", axial=[0], axis=axis)["Mu_pos_kNm"][0]

    def run(self, name="building", **changes):
        """Qu against Qun alone. ``analysis_steps=10`` changes analysis.steps."""
        usual = {"verdict.checks": []} if name == "building" else {}
        changes = usual | {key.replace("_", ".", 1): value for key, value in changes.items()}
        return pmn.run(self.folder / f"{name}.toml", engine="native", changes=changes).summary


def imported(folder, text, **options):
    folder.mkdir(exist_ok=True)
    (folder / "model.stb").write_text(text, "utf-8")
    pmn.import_stb(folder / "model.stb", folder, **options)
    return Imported(folder)


def least_ratios(summary):
    """The least Qu/Qun of each direction."""
    return {c["direction"]: min(s["Qu_kN"] / s["Qun_kN"] for s in c["storeys"]) for c in summary["cases"]}
