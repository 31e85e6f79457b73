"""A database backend for the web server: Django's own, with a pool that recovers at once from a restart."""
