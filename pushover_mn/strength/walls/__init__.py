"""Shear walls, their openings, and the walls attached to columns and beams."""
