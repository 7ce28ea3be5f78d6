"""How often a design fails."""
