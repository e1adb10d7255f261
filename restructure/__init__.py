"""FORTRAN to SDF/3: the structure that a unit's jumps stand for. `program.py` joins the stages."""
