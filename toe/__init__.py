"""The Django project, and what all apps stand on."""
