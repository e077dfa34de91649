"""Exact mathematics: models, tableaux, methods and their traces."""
