"""The run-time checks of `--check-all`, and the chain of calls that follows an error."""
