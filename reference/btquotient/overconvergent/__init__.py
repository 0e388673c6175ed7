"""Section 5: automorphic forms with values in distributions, U_p, and the lift."""
