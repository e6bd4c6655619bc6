"""What a build leaves on disk: its files and its cache."""
