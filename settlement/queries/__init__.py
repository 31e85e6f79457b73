"""Reads, and what each party may see."""
