"""Expand the `mine` section into ordinary profiles, carriers, supplies, converters and stores."""
