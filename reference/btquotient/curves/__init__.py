"""Section 6.2, and beyond it: conjectural equations for Shimura curves."""
