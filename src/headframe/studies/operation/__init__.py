"""The operation stage: live through the year one step at a time, without knowing the future."""
