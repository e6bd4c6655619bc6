"""The build, its cache and its output folder."""
