"""Cash flows and bills, as plain arithmetic."""
