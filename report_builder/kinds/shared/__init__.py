"""What several kinds have in common. No kind imports another."""
