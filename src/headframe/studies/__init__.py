"""The stages of a study. They combine the other packages; scripts and commands call them."""
