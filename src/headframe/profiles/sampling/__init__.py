"""Draw weather that resembles a history or a table of moments. Arrays in, arrays out."""
