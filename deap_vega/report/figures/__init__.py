"""Matplotlib figures, one to a file."""
