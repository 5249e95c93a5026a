"""Materials, geometry, and the one section that every method reads."""

from .section import Hoops, Kind, Section, Steel, SteelShape

__all__ = ["Hoops", "Kind", "Section", "Steel", "SteelShape"]
