"""The public layer: it checks input, enforces limits, and chooses the exact or the fast path."""
