"""Long text files, a block at a time, and Arrow's arrays of their cells."""
