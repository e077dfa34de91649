"""Figures that several kinds draw: pure functions that return a Figure."""
