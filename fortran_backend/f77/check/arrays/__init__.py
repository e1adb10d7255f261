"""Checking array expressions. `f77/arrays.py` has the trees that these modules make."""
