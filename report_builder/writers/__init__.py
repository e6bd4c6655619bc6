"""The document tree to pages, and findings to data and scripts."""
