"""Rules as formulas that admit all that the engine can do, and perhaps more."""
