"""Reading and writing files. Apps offer `IMPORTS` and `EXPORTS` in their `tables` module."""
