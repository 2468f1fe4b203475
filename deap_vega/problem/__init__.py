"""A project to the kernels' arrays, and their answers back to a schedule."""
