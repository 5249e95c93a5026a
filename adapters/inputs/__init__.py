"""Schedules, force tables and frame files, checked and turned into the core's types."""
