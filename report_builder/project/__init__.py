"""Files in, validated settings out. Every error carries a file and a line."""
