"""The part of the C preprocessor that FORTRAN programs use, as gfortran runs it."""
