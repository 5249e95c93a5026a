"""Mechanics and code rules, in N and mm with compression positive.

This package is internal apart from the names below. The library's interface is ``pushover_mn_adapters``.
"""

from .errors import AnalysisError, InputError

__version__ = "0.1.0"
__all__ = ["AnalysisError", "InputError", "__version__"]
