"""Elastic analysis and the push: a structure in, a history out."""
