"""Ending a request that works for too long."""

import time
from typing import Any

from strawberry.schema.schema import StrawberryGraphQLCoreExecutionContext

from toe.api import limits


class OverBudget(BaseException):
    """No `Exception`, which the executor would note for one field before it went on with the next."""


class Executor(StrawberryGraphQLCoreExecutionContext):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.started = time.thread_time()

    def execute_fields(self, *arguments: Any) -> Any:
        if time.thread_time() - self.started > (seconds := limits.SECONDS.get(self.operation.operation, 0)):
            raise OverBudget(f"The request was stopped after {seconds} s of work. Ask for smaller pages.")
        return super().execute_fields(*arguments)
