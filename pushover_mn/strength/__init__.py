"""Strength of one section: flexure, shear, biaxial bending and eccentric compression."""
