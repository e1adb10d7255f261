"""From cards to the syntax trees of program units."""
