"""Steps with duration, weight, predecessor and calendar stamp; typical days and their quality."""
