"""Pure physics: sun, wind and loads from weather and the clock."""
