from django.apps import AppConfig


class TablesConfig(AppConfig):
    name = "toe.tables"
    verbose_name = "Files"
