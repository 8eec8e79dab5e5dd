"""One answer from the three joint tests, and what could have fooled them."""
