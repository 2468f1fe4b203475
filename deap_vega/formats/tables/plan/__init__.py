"""The readers that turn tables into the parts of a project."""
