"""Sweeps: many designs of one scenario, and what they show together."""
