"""The names of the shear formulas. It needs no numpy, so the command line can list them at once."""

from typing import Final

LOWER: Final = "lower"  # the lesser of Wakabayashi-Minami and the code formula
WAKABAYASHI_MINAMI = "wakabayashi-minami"
ARAKAWA_MEAN = "arakawa-mean"
ARAKAWA_MIN = "arakawa-min"
AIJ_PC = "aij-pc"
NO_SHEAR = "none"

DEFAULT_SHEAR: Final = LOWER
SHEAR_METHODS = (LOWER, WAKABAYASHI_MINAMI, ARAKAWA_MEAN, ARAKAWA_MIN, AIJ_PC, NO_SHEAR)
