"""Finding nested structure in a flow graph. It knows nothing of what the nodes hold.

A graph is a list of each node's successors. Node 0 is the entry and reaches every other, and the
numbers give the order that the caller would like to keep.
"""
