"""Plan the energy supply of mines and remote industrial sites."""

__version__ = "0.1.0"
