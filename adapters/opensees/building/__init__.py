"""A whole structure as OpenSees commands, and the engine that pushes it."""
