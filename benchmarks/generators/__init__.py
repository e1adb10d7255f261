"""Seeded random programs, for comparing compilers and levels."""
