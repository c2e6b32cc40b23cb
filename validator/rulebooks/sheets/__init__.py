"""Reads a table's rows from spreadsheets: a column for each fact, or laid out as a list is published."""
