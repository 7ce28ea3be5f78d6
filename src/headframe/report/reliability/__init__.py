"""What the page says of a reliability study."""
