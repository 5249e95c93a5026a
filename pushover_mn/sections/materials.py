"""JIS bars, hoops, prestressing steel and structural steel by name, and the elastic constants. N and mm."""

ES = 205_000.0
EP_BAR = 200_000.0
EP_STRAND = 195_000.0
POISSON_CONCRETE = 0.2

# Nominal areas: JIS G 3112 deformed bars (D), KSS785 hoops (S, also written K) and SBPD1275 hoops (U).
_KSS = {"6": 31.67, "8": 49.51, "10": 71.33, "13": 126.7, "16": 198.6}
_SBPD = {"7.1": 40.0, "9": 64.0, "9.0": 64.0, "10.7": 90.0, "12.6": 125.0}
BAR_AREAS = {
    "D6": 31.67,
    "D8": 49.51,
    "D10": 71.33,
    "D13": 126.7,
    "D16": 198.6,
    "D19": 286.5,
    "D22": 387.1,
    "D25": 506.7,
    "D29": 642.4,
    "D32": 794.2,
    "D35": 956.6,
    "D38": 1140.0,
    "D41": 1340.0,
    "D51": 2027.0,
}
HOOP_AREAS = {
    **BAR_AREAS,
    **{letter + size: area for letter in "SK" for size, area in _KSS.items()},
    **{letters + size: _KSS[size] for letters in ("UHD", "KH", "MD", "T") for size in ("10", "13", "16")},
    **{letters + size: area for letters in ("U", "RB") for size, area in _SBPD.items()},
    "U11.8": 110.1,
}
HOOP_GRADE_OF_LETTER = {"S": "KSS785", "K": "KSS785", "U": "SBPD1275", "UHD": "SHD685"}
# Makers' letters whose grade is recalled, and which may serve another grade too.
_RECALLED_LETTERS = {"KH": "KH785", "MD": "MK785", "T": "SPR785", "RB": "SBPDN1275"}
HOOP_GRADE_OF_LETTER |= _RECALLED_LETTERS
RECALLED_HOOP_GRADES = set(_RECALLED_LETTERS.values())

# The grades that Notification 2464 lets a designer take at up to 1.1 times their standard strength.
OVERSTRENGTH_BAR_GRADES = {
    "SR235": 235.0,
    "SR295": 295.0,
    "SD295": 295.0,
    "SD295A": 295.0,
    "SD295B": 295.0,
    "SD345": 345.0,
    "SD390": 390.0,
}
BAR_GRADES = {**OVERSTRENGTH_BAR_GRADES, "SD490": 490.0}
# Makers' high-strength hoops carry their yield stress in their names.
HOOP_GRADES = {
    **BAR_GRADES,
    **dict.fromkeys(["SHD685", "SPR685", "USD685"], 685.0),
    **dict.fromkeys(["KSS785", "KH785", "KW785", "MK785", "SPR785", "USD785"], 785.0),
    **dict.fromkeys(["SBPD1275", "SBPD1275/1420", "SBPDN1275", "SBPDN1275/1420"], 1275.0),
}

# JIS G 3109 prestressing bars.
PC_BAR_GRADES = {"SBPR785/1030": 785.0, "SBPR930/1080": 930.0, "SBPR930/1180": 930.0, "SBPR1080/1230": 1080.0}
PC_BAR_AREAS = {
    9.2: 66.48,
    11.0: 95.03,
    13.0: 132.7,
    15.0: 176.7,
    17.0: 227.0,
    19.0: 283.5,
    21.0: 346.4,
    23.0: 415.5,
    26.0: 530.9,
    29.0: 660.5,
    32.0: 804.2,
    36.0: 1018.0,
    40.0: 1257.0,
}

# JIS G 3536 strands: the area, and the load at 0.2 % permanent strain.
STRANDS = {
    ("SWPR7A", 9.3): (51.61, 75.5e3),
    ("SWPR7A", 10.8): (69.68, 102e3),
    ("SWPR7A", 12.4): (92.90, 136e3),
    ("SWPR7A", 15.2): (138.7, 204e3),
    ("SWPR7B", 9.5): (54.84, 86.8e3),
    ("SWPR7B", 11.1): (74.19, 118e3),
    ("SWPR7B", 12.7): (98.71, 156e3),
    ("SWPR7B", 15.2): (138.7, 222e3),
    ("SWPR19", 17.8): (208.4, 330e3),
    ("SWPR19", 19.3): (243.7, 387e3),
    ("SWPR19", 21.8): (312.9, 495e3),
    ("SWPR19", 28.6): (532.4, 807e3),
}
# Strands whose figures were recalled, not read in a source.
RECALLED_STRANDS = {
    ("SWPR7A", 9.3),
    ("SWPR7A", 10.8),
    ("SWPR7A", 15.2),
    ("SWPR7B", 9.5),
    ("SWPR7B", 11.1),
    ("SWPR19", 28.6),
}

# Structural steel: F for plates up to 40 mm, and from 40 to 100 mm where the grade has one.
STEEL_GRADES: dict[str, tuple[float, float | None]] = {
    **dict.fromkeys(["SS400", "SM400", "SN400", "STK400", "STKR400", "STKN400"], (235.0, 215.0)),
    **dict.fromkeys(["SM490", "SN490", "STK490", "STKR490", "STKN490"], (325.0, 295.0)),
    "SS490": (275.0, 255.0),
    "BCR295": (295.0, None),
    "BCP235": (235.0, None),
    "BCP325": (325.0, None),
}


def is_too_stiff(Ec: float, Fc: float) -> bool:
    """Whether a given modulus is more than concrete of that strength has, as one in kgf/cm² is."""
    return Ec > 1.5 * concrete_modulus(Fc)


def concrete_modulus(Fc: float) -> float:
    """Ec = 33500 (γ/24)² (Fc/60)^(1/3), with γ the weight of plain concrete in kN/m³."""
    gamma = 23.0 if Fc <= 36 else 23.5 if Fc <= 48 else 24.0
    return 33500 * (gamma / 24) ** 2 * (Fc / 60) ** (1 / 3)
