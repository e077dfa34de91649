"""Reads typed answers and models, marks them and names the mistakes."""
