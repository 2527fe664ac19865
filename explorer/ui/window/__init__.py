"""The window: its tabs and panels, its files, and the registry that the commands fill."""
