"""The one exception for faults that a user can mend."""

from collections.abc import Iterable, Iterator
from difflib import get_close_matches

KeyPath = tuple[str | int, ...]


class InputError(Exception):
    """A site file or data file cannot be used. The message names the file, the place and the fix."""


class DataFault(InputError):
    """A fault in the data that the entry at `path` of the site file names."""

    def __init__(self, path: KeyPath, message: str) -> None:
        super().__init__(message)
        self.path = path


class KeyFault(ValueError):
    """A fault at a key of the site file; the loader adds the file and the line."""

    def __init__(self, path: KeyPath, message: str) -> None:
        super().__init__(message)
        self.path = path


Faults = Iterator[KeyFault]


def dotted(path: KeyPath) -> str:
    """A key path as users read it: `converters.engine.unit_cost`."""
    return ".".join(str(part) for part in path)


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or lists them when none is near."""
    by_lower = {name.lower(): name for name in known}
    if near := get_close_matches(word.lower(), by_lower, n=1):
        return f"Did you mean '{by_lower[near[0]]}'?"
    if not by_lower:
        return "There are none yet."
    names = list(by_lower.values())
    return f"Choose from: {', '.join(names[:24])}{', ...' if len(names) > 24 else ''}."
