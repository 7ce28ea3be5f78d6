"""The steps from bytes to a table: text, cells, layout, numbers, stamps, and what each provider means by them."""
