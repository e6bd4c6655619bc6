"""The `measure` setting that several kinds share: reading it, taking the measures, and checking them."""
