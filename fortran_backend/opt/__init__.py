"""The optimiser: one pass a file, ordered by the table in `passes`.

A pass works out the analyses that it needs when it starts, so none can be stale. No pass changes
a floating-point result, or which run-time error a program ends with.
"""
