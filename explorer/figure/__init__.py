"""From marks to a scene, from the scene to a sheet, and from the sheet to a figure."""
