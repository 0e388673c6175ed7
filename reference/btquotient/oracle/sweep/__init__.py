"""Sweeps: many levels, each computed and checked, in a file that survives a kill."""
