"""Section 2: the Bruhat-Tits tree of GL₂(Q_p)."""
