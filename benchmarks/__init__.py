"""Measurements against gfortran and fypp. docs/performance.md gives the method and the figures."""
