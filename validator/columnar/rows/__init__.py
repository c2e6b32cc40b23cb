"""A long list's rows, a batch at a time, as columns of text."""
