"""FORTRAN 77, the intermediate representation, its optimiser, MIPS and the run-time library."""
