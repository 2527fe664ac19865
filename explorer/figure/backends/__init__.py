"""A sheet on the screen or in a file: Qt, the rasteriser, SVG and TikZ."""
