"""Shear strength by the papers' theory and by the code formulas."""
