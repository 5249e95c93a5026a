"""The rules on the forces of a push, which brittle.py calls. A member that misses one is FD."""
