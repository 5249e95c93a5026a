"""What is the least hoop steel that keeps the columns from failing in shear?

Run ``pushover-mn example demo``, then this script with the argument ``demo/frame.toml``.
"""

import sys

import pushover_mn as pmn

AREA, WIDTH = 126.7, 800  # of one S13 leg and of most columns, in mm
CHOICES = [(legs, pitch) for legs in (2, 4, 6, 8) for pitch in (75, 100, 150, 200)]

table = pmn.study(
    {
        "frame": sys.argv[1],
        "fixed": {"analysis.directions": ["+X"], "analysis.shear": "aij-pc"},
        "grid": {"columns.*.hoops": [f"{legs}-S13@{pitch}" for legs, pitch in CHOICES]},
    }
)
table["pw_pct"] = [100 * legs * AREA / (WIDTH * pitch) for legs, pitch in CHOICES]
table = table[table["status"] == "done"].sort_values("pw_pct", kind="stable")
shown = ["columns.*.hoops", "pw_pct", "shear_failures", "least_shear_margin", "Ds", "Qu_over_Qun"]
print(table[shown].round(2).to_string(index=False))
for question, enough in (
    ("no shear failure", table["shear_failures"] == 0),
    ("every shear margin met", table["least_shear_margin"] >= 1),
):
    print(f"Least hoops with {question}:", next(iter(table.loc[enough, "columns.*.hoops"]), "none of these"))
