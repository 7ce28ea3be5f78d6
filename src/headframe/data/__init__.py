"""Fetch, read and clean time series."""
