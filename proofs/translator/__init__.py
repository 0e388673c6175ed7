"""From the syntax tree of the shipped Python to Gallina. What it does not understand, it refuses.

The promise: if a translated function returns a value, so does the Python one, and it is the same.
"""
