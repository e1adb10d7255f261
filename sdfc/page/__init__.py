"""`--emit html`: the stages of a compilation side by side, on one page."""
