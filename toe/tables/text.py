"""Any text file as pieces of UTF-8 that hold whole lines."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from toe.tables import limits
from toe.tables.faults import FaultList

PIECE_BYTES = 16 * limits.MB
#: Enough for the header and the first rows, so that looking at those is quick.
FIRST_PIECE_BYTES = 1 << 16

# UTF-32 comes first, because its mark starts like that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32LE",
    codecs.BOM_UTF32_BE: "UTF-32BE",
    codecs.BOM_UTF8: "UTF-8",
    codecs.BOM_UTF16_LE: "UTF-16LE",
    codecs.BOM_UTF16_BE: "UTF-16BE",
}
_ACCENT_IN_UTF8 = re.compile(rb"\xc3[\x80-\xbf]")
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel workbook",
    b"%PDF-": "a PDF document",
    b"\x1f\x8b": "a gzip archive",
}


class Piece(NamedTuple):
    first_line: int
    lines: int
    #: Every line ends with a line feed.
    data: bytes


def _count_lines(data: bytes) -> int:
    return int(np.count_nonzero(np.frombuffer(data, np.uint8) == ord("\n")))


def _with_line_feeds(data: bytes) -> bytes:
    return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in data else data


class Text:
    """Decodes by the byte-order mark, then as strict UTF-8, then as Windows-1252. Detectors mistake French."""

    def __init__(self, path: Path, faults: FaultList, longest_line: int = limits.LINE_BYTES) -> None:
        self.path, self.faults, self.longest_line = path, faults, longest_line
        with path.open("rb") as file:
            start = file.read(256)
        for magic, name in _OTHER_FORMATS.items():
            if start.startswith(magic):
                raise faults.fatal(None, "", f"The file is {name}. Give it as CSV or as an unprotected .xlsx.")
        self._mark = next((mark for mark in _MARKS if start.startswith(mark)), b"")
        #: Empty as long as the text has been ASCII.
        self.encoding = _MARKS.get(self._mark, "")
        if not self._mark and start:
            for half, encoding in ((start[1::2], "UTF-16LE"), (start[::2], "UTF-16BE")):
                if half.count(0) > 0.4 * len(start):
                    self.encoding = encoding

    def pieces(self) -> Iterator[Piece]:
        line = 1
        for raw in self._whole_lines():
            data = _with_line_feeds(raw)
            if not data.isascii():
                data = self._as_utf8(data, line)
            self._check(data, line)
            piece = Piece(line, _count_lines(data), data)
            line += piece.lines
            if line - 1 > limits.LINES:
                raise self.faults.fatal(None, "", f"The file has more than the limit of {limits.LINES:,} lines.")
            yield piece

    def _whole_lines(self) -> Iterator[bytes]:
        is_wide = self.encoding.startswith(("UTF-16", "UTF-32"))
        # What cannot be decoded becomes a replacement character, which `_check` refuses with its line.
        decoder = codecs.getincrementaldecoder(self.encoding)("replace") if is_wide else None
        rest, size = b"", FIRST_PIECE_BYTES
        with self.path.open("rb") as file:
            file.seek(len(self._mark))
            while data := file.read(size):
                size = PIECE_BYTES
                if decoder:
                    data = decoder.decode(data).encode()
                # A carriage return at the very end may be half of a line end.
                if end := data.rfind(b"\n") + 1 or data.rfind(b"\r", 0, -1) + 1:
                    yield b"".join((rest, memoryview(data)[:end]))
                    rest = data[end:]
                elif len(rest := rest + data) > self.longest_line + 1:
                    break
        if rest := rest.rstrip(b"\x1a") + (decoder.decode(b"", True).encode() if decoder else b""):
            yield rest + b"\n"

    def _as_utf8(self, data: bytes, line: int) -> bytes:
        try:
            if self.encoding != "Windows-1252":
                try:
                    data.decode()
                except UnicodeDecodeError as error:
                    if self.encoding or not data[: error.start].isascii():
                        raise
                else:
                    self.encoding = self.encoding or "UTF-8"
                    return data
            self.encoding = "Windows-1252"
            if mixed := _ACCENT_IN_UTF8.search(data):
                raise UnicodeDecodeError("cp1252", b"", mixed.start(), mixed.end(), "UTF-8 in between")
            return data.decode("cp1252").encode()
        except UnicodeDecodeError as error:
            message = f"The line is not {self.encoding or 'UTF-8'} text like the rest. Save the file as CSV UTF-8."
            raise self.faults.fatal(line + _count_lines(data[: error.start]), "", message) from None

    def _check(self, data: bytes, line: int) -> None:
        def refuse(place: int, message: str) -> Exception:
            return self.faults.fatal(line + _count_lines(data[:place]), "", message)

        for byte, name in ((b"\0", "a NUL byte"), (b"\x01", "a control character")):
            if (place := data.find(byte)) >= 0:
                raise refuse(place, f"The line holds {name}, so this is not a text file, or a damaged one.")
        if self.encoding and (place := data.find("\N{REPLACEMENT CHARACTER}".encode())) >= 0:
            raise refuse(place, "The line holds a character that cannot be decoded. Save the original as CSV UTF-8.")
        start = 0
        while len(data) - start > self.longest_line + 1:
            if (end := data.rfind(b"\n", start, start + self.longest_line + 1)) < 0:
                raise refuse(start, limits.too_large("The line", self.longest_line))
            start = end + 1
