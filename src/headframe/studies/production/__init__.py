"""The underground schedule, and its link to the energy supply."""
