"""Algebraic geometry over Q, with no p-adic number in it: shapes, smoothness, counts, reduction."""
