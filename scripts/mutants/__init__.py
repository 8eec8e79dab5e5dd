"""Plant faults in a copy of the library, and see whether the tests notice."""
