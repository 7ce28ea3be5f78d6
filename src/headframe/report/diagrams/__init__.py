"""Pictures of the plant and of its yearly flows."""
