"""Activations and the messages about them."""
