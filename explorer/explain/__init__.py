"""From answers to marks: highlights, witnesses, walk-throughs and the gallery."""
