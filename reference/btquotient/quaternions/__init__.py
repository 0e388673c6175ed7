"""Definite quaternion algebras over Q, their orders, and splittings at a prime."""
