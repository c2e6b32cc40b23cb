"""Proofs about rules, over every document. Only `answers` and `telling` load without the solver."""
