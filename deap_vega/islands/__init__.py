"""An island, its epochs, their pacing, and migration."""
