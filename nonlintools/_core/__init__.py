"""What every test shares: checks, least squares, lag choice, null distributions, results."""
