"""What every test is made of: its procedure, its record and its help."""
