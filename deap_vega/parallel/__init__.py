"""Spreading work over threads or SCOOP workers."""
