"""Faults in files, each with its place."""

from dataclasses import dataclass

from toe.core.faults import Fault, RefusedError

MOST_FAULTS = 1000


@dataclass(frozen=True)
class FileFault:
    file: str
    line: int | None
    column: str
    message: str

    def __str__(self) -> str:
        place = [self.file, f"line {self.line}" if self.line else "", f"column {self.column}" if self.column else ""]
        return f"{', '.join(filter(None, place))}: {self.message}"


class FileRefusedError(RefusedError):
    def __init__(self, faults: list[FileFault]) -> None:
        self.file_faults = sorted(faults, key=lambda fault: (fault.file, fault.line or 0))
        super().__init__(Fault(str(fault)) for fault in self.file_faults)


class FaultList:
    """Collects one file's faults, so that the user can mend them all in one go."""

    def __init__(self, file: str) -> None:
        self.file = file
        self.found: list[FileFault] = []

    def add(self, line: int | None, column: str, message: str) -> None:
        self.found.append(FileFault(self.file, line, column, message))
        if len(self.found) >= MOST_FAULTS:
            self.raise_any()

    def fatal(self, line: int | None, column: str, message: str) -> FileRefusedError:
        """The error to raise for a fault after which nothing more can be read."""
        return FileRefusedError([*self.found, FileFault(self.file, line, column, message)])

    def raise_any(self) -> None:
        if self.found:
            raise FileRefusedError(self.found)
