"""Front ends for four languages of university compiler courses."""
