"""Comparing algorithms on a folder of projects."""
