"""What every layer uses: errors, limits, records and number formats."""
