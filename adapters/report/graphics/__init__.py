"""Drawings and charts as plain shapes, and their SVG and matplotlib forms."""
