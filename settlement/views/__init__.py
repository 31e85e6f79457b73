from django.urls import path

from settlement.views import downloads

URLS = [
    path("statements/<str:month>.<slug:form>", downloads.statement, name="statement"),
    path("deliveries/<str:id>.xlsx", downloads.explanation, name="explanation"),
]
