"""Allowable stresses, and the forces that reach them."""
