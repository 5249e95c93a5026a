"""Strength surfaces as tables of contours and as half-spaces."""
