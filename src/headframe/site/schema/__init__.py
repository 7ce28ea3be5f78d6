"""The keys of a site file, one module for each part of it."""
