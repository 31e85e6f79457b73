"""Parties, the people who act for them, and their tokens."""
