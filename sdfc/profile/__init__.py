"""`--profile`: how often each line ran."""
