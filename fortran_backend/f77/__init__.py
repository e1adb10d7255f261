"""The FORTRAN 77 front end: `parse` reads units, `check` gives them meaning, `lower` makes IR."""
