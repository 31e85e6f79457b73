"""Operations for migrations. Released ones depend on them, so they must stay as they are."""

from typing import Any

from django.db.migrations import CreateModel
from django.db.migrations.operations.base import Operation
from django.db.migrations.state import ProjectState


class CreateModels(Operation):
    """Several `CreateModel`s. After each of its own, Django builds all related models again, which takes seconds."""

    def __init__(self, creations: list[CreateModel]) -> None:
        self.creations = creations

    def describe(self) -> str:
        return f"Create models {', '.join(creation.name for creation in self.creations)}"

    def state_forwards(self, app_label: str, state: ProjectState) -> None:
        vars(state).pop("apps", None)  # A cached property, which is built again on its next use.
        for creation in self.creations:
            creation.state_forwards(app_label, state)

    def database_forwards(self, *arguments: Any) -> None:
        for creation in self.creations:
            creation.database_forwards(*arguments)

    def database_backwards(self, *arguments: Any) -> None:
        for creation in reversed(self.creations):
            creation.database_backwards(*arguments)
