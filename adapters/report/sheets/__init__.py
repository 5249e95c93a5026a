"""Calculation sheets: formula, numbers and result."""
