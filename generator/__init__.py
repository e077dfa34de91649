"""Seeded construction of instances whose numbers stay friendly."""
