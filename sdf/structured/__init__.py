"""SDF/3 to structured Fortran: block IF, DO, SELECT CASE and BLOCK in place of labels.

What a structure holds is known only after pasting. So the program is translated and pasted as
usual (`lines`), its own FORTRAN is read (`facts`, `survey`), and the statements that came from a
structure are then replaced (`writer`) wherever a construct means the same (`regions`, `choice`).
"""
