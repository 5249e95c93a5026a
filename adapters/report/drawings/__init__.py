"""Plans, elevations, sections and curves."""
