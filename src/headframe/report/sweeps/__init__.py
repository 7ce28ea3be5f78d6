"""How the answer changes when the site does."""
