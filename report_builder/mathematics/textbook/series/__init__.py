"""Power series about an ordinary point."""
