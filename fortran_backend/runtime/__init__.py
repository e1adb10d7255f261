"""The run-time library: its SDF/3 sources, and their compiled form."""
