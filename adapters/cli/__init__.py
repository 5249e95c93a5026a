"""The ``pushover-mn`` command."""

from .commands import main

__all__ = ["main"]
