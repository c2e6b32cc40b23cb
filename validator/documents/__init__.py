"""Plain data or a grid of cells, held to the declared facts, as typed records."""
