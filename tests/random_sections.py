"""Seeded schedule rows of every kind."""

import random

KINDS = ["RC", "PC", "PCaPC", "SRC", "CFT"]


def random_row(kind, seed, symmetric=True):
    """Rectangular or round, with steel placed across both axes. Only tendons are ever off centre."""
    pick = random.Random(f"{kind} {seed}")
    D, b = pick.randrange(500, 1300, 50), pick.randrange(500, 1100, 50)
    is_round = pick.random() < 0.25
    row = {"name": f"{kind}-{seed}", "kind": kind, "Fc": pick.randint(27, 80), "h0": round(D * pick.uniform(1.5, 6))}
    if kind == "CFT":
        t = pick.choice([9, 12, 16, 22, 32])
        return row | {"steel": f"○-{D}x{t}" if is_round else f"□-{D}x{b}x{t}", "steel_grade": pick.randint(235, 385)}
    b = D if is_round else b
    row |= {"shape": "circle", "D": D} if is_round else {"b": b, "D": D}
    row |= {
        "bars": f"{pick.choice([8, 12, 16])}-D{pick.choice([19, 25, 32])}",
        "dt": pick.randint(55, 80),
        "bar_grade": pick.randint(295, 490),
        "hoops": f"{pick.randint(2, 5)}-D{pick.choice([10, 13])}@{pick.choice([75, 100, 150])}",
        "hoop_grade": pick.choice([295, 785]),
    }
    if kind == "SRC":
        H, B = round(0.55 * D), round(0.4 * b)
        row["steel"] = pick.choice([f"H-{H}x{B}x9x16", f"□-{H}x{B}x12", f"○-{min(H, B)}x9"])
    elif kind != "RC":
        near, side = round(D * pick.uniform(0.22, 0.4)), round(b * pick.uniform(0.25, 0.4))
        far = D - near if symmetric else round(D * pick.uniform(0.3, 0.78))
        row |= {
            "tendons": pick.choice(["4C-SBPR1080/1230-φ32", "8C-SBPR930/1080-φ23", "4C-5-SWPR7BL-12.7"]),
            "tendon_depths": [near, far],
            "tendon_offsets": [side, b - side],
            "prestress": round(pick.uniform(0.4, 0.85), 2),
        }
    return row
