"""SimpleFortran, a compiler-course language of the Aristotle University of Thessaloniki."""
