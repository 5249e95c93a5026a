"""Schedules and force tables: their fields, their notation, and a row as a section."""
