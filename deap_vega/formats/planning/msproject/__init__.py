"""MS Project's XML (MSPDI): read, edited in place, and generated for other projects."""
