"""Integers, lattices and p-adic balls: what the paper takes for granted."""
