"""The capacity remuneration mechanism."""
