"""Section 4: harmonic cocycles, their distributions, and Hecke operators."""
