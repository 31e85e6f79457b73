"""Logs are one JSON object per line."""

from logging import LogRecord
from typing import Any

from pythonjsonlogger.json import JsonFormatter

from toe.core.requests import current_request, request_id


class Formatter(JsonFormatter):
    def __init__(self) -> None:
        names = {"levelname": "level", "name": "logger", "exc_info": "traceback"}
        super().__init__(["levelname", "name", "message"], rename_fields=names, timestamp="time")

    def add_fields(self, line: dict[str, Any], record: LogRecord, message: dict[str, Any]) -> None:
        super().add_fields(line, record, message)
        # Django and Celery attach whole objects.
        for name in ("request", "data"):
            line.pop(name, None)
        if request := current_request.get():
            line["request_id"] = request_id(request)
