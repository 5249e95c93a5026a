"""Everything that touches the outside. It offers the same names as ``pushover_mn``, for programs that import this."""

from typing import TYPE_CHECKING

import pushover_mn

if TYPE_CHECKING:
    from pushover_mn import *  # noqa: F403
else:
    __all__ = pushover_mn.__all__

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(pushover_mn, name)

    def __dir__() -> list[str]:
        return __all__
