"""Certificates, their independent checker, conformance vectors, and sweeps."""
