"""INTEGER*8 and LOGICAL*8, as pairs of words. The IR knows nothing of them."""
