"""The stages between a table as it was read and a series on the site's calendar."""
