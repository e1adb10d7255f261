"""`python -m sdfc` is the command `sdfc`."""

from sdfc.cli import main

main()
