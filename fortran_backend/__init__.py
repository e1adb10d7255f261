"""FORTRAN 77, the IR, its optimiser, the back ends and the run-time library."""
