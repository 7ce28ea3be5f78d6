"""The sections of a scenario with periods or cases."""
