"""Writes, prints and marks exercises in linear and integer programming."""
