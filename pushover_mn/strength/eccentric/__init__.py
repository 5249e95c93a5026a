"""Failure loads of columns under eccentric compression."""
