"""The types of a structure that is ready to analyse."""
