"""The report's page and workbook, from results alone."""
