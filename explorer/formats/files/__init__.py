"""What uses all the formats: their table, detection, and whole files read and written."""
