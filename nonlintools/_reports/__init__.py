"""Results, and how they are printed, drawn and exported."""
