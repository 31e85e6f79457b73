"""`TOE_HOME`: the folder with the embedded database, the logs and the secret key."""

import fcntl
import hashlib
import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Self
from urllib.parse import quote

import platformdirs

from toe.local import LocalError

# A socket's whole path must fit in about 100 bytes, and PostgreSQL splits the folder's name at commas.
_LONGEST_SOCKET_FOLDER = 80


@dataclass(frozen=True)
class Home:
    path: Path

    @classmethod
    def from_environment(cls) -> Self:
        return cls(Path(os.environ.get("TOE_HOME") or platformdirs.user_data_dir("toe")).expanduser().resolve())

    @property
    def sockets(self) -> Path:
        folder = self.path / "run"
        if len(bytes(folder)) <= _LONGEST_SOCKET_FOLDER and quote(str(folder)) == str(folder):
            return folder
        return Path("/tmp") / f"toe-{os.geteuid()}-{hashlib.sha256(bytes(self.path)).hexdigest()[:16]}"

    @property
    def database_url(self) -> str:
        return f"postgresql://toe@{quote(str(self.sockets), safe='')}:5432/postgres"

    @property
    def valkey_socket(self) -> Path:
        return self.sockets / "valkey.sock"

    @property
    def redis_url(self) -> str:
        return f"redis+socket://{self.valkey_socket}"

    def create(self) -> None:
        """The servers trust whoever reaches their sockets, so these folders are the owner's alone."""
        for folder in (self.path, self.path / "logs", self.path / "locks", self.sockets):
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        found = self.sockets.lstat()
        if found.st_uid != os.geteuid() or found.st_mode & 0o077:
            raise LocalError(f"{self.sockets} must be a folder that only you can open.")

    def log(self, name: str) -> Path:
        return self.path / "logs" / f"{name}.log"

    def lock_file(self, name: str) -> IO[str]:
        return (self.path / "locks" / name).open("a+")

    @contextmanager
    def lock(self, name: str) -> Iterator[IO[str]]:
        with self.lock_file(name) as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            yield file

    def is_locked(self, name: str) -> bool:
        with self.lock_file(name) as file:
            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                return True
            return False

    def secret_key(self) -> str:
        path = self.path / "secret-key"
        with self.lock("secret-key"):
            path.touch(mode=0o600)
            if not path.read_text():
                path.write_text(secrets.token_urlsafe(48))
            return path.read_text().strip()
