"""The course's real data, and readers for your own price and graph files."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._shipped import (
    Sessions,
    backbone,
    backbone_file,
    backbones,
    charging_sessions,
    dutch_prices,
    dutch_prices_file,
)

if TYPE_CHECKING:
    from ._daily import daily
    from ._graphs import read_graph
    from ._prices import read_prices

__all__ = [
    "Sessions",
    "backbone",
    "backbone_file",
    "backbones",
    "charging_sessions",
    "daily",
    "dutch_prices",
    "dutch_prices_file",
    "read_graph",
    "read_prices",
]

# The readers need pandas or openpyxl, which are slow to import, so they load on first use.
_READERS = {"daily": "_daily", "read_graph": "_graphs", "read_prices": "_prices"}


def __getattr__(name: str) -> Any:
    if name not in _READERS:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_READERS[name]}"), name)


def __dir__() -> list[str]:
    return __all__
