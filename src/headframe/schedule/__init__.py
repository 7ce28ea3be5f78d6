"""Underground production scheduling under heat limits."""
