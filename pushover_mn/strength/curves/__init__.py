"""Strengths as polylines in the axial force, and polygons fitted inside them."""
