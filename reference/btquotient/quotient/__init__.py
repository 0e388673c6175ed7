"""Section 3: the group Γ and its fundamental domain."""
