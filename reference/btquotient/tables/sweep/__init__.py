"""Sweeps: a table of levels, each computed and checked."""
