"""Serving a program that runs in this process, whichever machine it was compiled for."""
