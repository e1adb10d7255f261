"""SDF, the Structured Dialect of FORTRAN: from SDF/3 to SDF/2, and from SDF/2 to FORTRAN cards."""
