"""Invented projects that come with the package."""
