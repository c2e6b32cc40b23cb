"""The one way from a file to a case that can be judged."""
