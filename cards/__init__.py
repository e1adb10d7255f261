"""Source text, positions and diagnostics, and the card images that FORTRAN and SDF are written on.

Text is held as a *byte string*: a ``str`` with one character, U+0000 to U+00FF, for each byte of
the file. FORTRAN counts bytes, and a constant in an unknown 8-bit encoding must pass through
unchanged, so text is decoded only to be shown to a person.
"""
