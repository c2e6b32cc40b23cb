"""Bytes to plain data or a grid of cells, with positions. One module for each format; none knows a rule."""
