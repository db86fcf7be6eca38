"""Seeded cloud fields and the sample site."""
