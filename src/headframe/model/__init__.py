"""The Pyomo formulation, one module for each concern."""
