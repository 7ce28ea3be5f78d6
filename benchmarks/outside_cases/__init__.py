"""For each kind of outside case, a function that describes it as a site."""
