"""A new MS Project XML file, for a schedule whose project came from no planning tool."""
