"""Invariants, one a file, each a function of the plain data of a monodromy."""
