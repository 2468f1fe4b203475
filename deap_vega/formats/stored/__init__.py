"""Our own JSON formats, which carry a version: projects and results."""
