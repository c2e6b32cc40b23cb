"""Sign-off: who approved a clause, what it meant then, and whether it still does."""
