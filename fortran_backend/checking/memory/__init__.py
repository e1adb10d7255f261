"""The checks of what a program does with its variables; `instrument.py` adds them."""
