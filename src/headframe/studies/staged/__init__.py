"""Designs over several investment periods and cases: the one model, once for each, stacked on shared sizes."""
