"""The underground production schedule."""
