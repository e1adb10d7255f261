"""What a debugger is told, in DWARF 4. It is read from the finished code, and changes none.

`describe.py` makes one description, which `sections.py` encodes for our own ELF file and
`directives.py` writes for GNU as.
"""
