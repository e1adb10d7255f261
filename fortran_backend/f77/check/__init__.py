"""Symbols, storage and types: completes the trees in place, and reports what is wrong."""
