"""Fetching from providers, and the store of raw replies that lets a study rebuild offline."""
