"""Puts evolution, the exact models and the workers together."""
