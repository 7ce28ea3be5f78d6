"""What the page says of a run without foresight."""
