"""The answer types: how each is read, written back and given room on a sheet."""
