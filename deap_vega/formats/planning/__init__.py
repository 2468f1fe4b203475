"""Planning tools' files: read as a project, and handed back with a schedule's dates."""
