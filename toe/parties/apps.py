from django.apps import AppConfig


class PartiesConfig(AppConfig):
    name = "toe.parties"
    verbose_name = "Parties and access"
