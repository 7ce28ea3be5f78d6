"""The release of Headframe. It is kept in the lowest layer, so that every other may name it."""

__version__ = "0.1.0"
