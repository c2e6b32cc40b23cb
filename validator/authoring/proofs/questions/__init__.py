"""What is asked of a set of rules. Each module asks one sort of question."""
