"""The vocabulary of the market: time, power, identifiers and parameters. Nothing here knows Django."""
