"""The result tables: their schemas, whole-or-nothing writing, and the independent check."""
