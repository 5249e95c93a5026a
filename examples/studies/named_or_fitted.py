"""How much Qu do the paper's named points lose against fitted ones?

Run ``pushover-mn example demo``, then this script with the argument ``demo/frame.toml``.
"""

import sys

import pushover_mn as pmn

STRONG_BEAMS = {"beams.*.Mu_top": 9000, "beams.*.Mu_bottom": 9000, "beams.*.Qsu": 9000}

table = pmn.study(
    {
        "frame": sys.argv[1],
        "fixed": {"analysis.directions": ["+X"], "analysis.qu_drift": 0.02},
        # The frame as designed, whose beams yield, and the same with beams so strong that the columns do.
        "cases": [{"title": "weak beams"}, {"title": "weak columns"} | STRONG_BEAMS],
        "grid": {"analysis.points": ["named", 8, 16, 64]},
    }
)
best = table.groupby("title")["peak_base_shear_kN"].transform("last")
table["loss_pct"] = 100 * (1 - table["peak_base_shear_kN"] / best)
print(
    table[["title", "analysis.points", "peak_base_shear_kN", "mechanism", "loss_pct"]].round(1).to_string(index=False)
)
