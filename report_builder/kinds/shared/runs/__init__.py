"""Solutions from given starts, as the kinds that follow them report and check them."""
