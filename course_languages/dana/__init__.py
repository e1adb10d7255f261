"""Dana, a compiler-course language of the National Technical University of Athens."""
