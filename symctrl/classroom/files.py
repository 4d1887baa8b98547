"""Text files as people's editors save them, and output files that are replaced whole or not at all."""

from __future__ import annotations

import codecs
import os
import re
import stat
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from symctrl.errors import InputError

MOST_BYTES = 10_000_000
# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_NOT_TEXT = {
    b"PK\x03\x04": "a spreadsheet or word-processor file",
    b"\xd0\xcf\x11\xe0": "a spreadsheet or word-processor file",
    b"%PDF-": "a PDF file",
    b"{\\rtf": "rich text",
    b"MATLAB 5": "a MATLAB data file",
}
_FOREIGN = re.compile("[\u00a1-\u00ff]{4}")


def decode(raw: bytes, name: str) -> str:
    """UTF-8, UTF-16 or UTF-32, else Windows-1252, without a byte-order mark and with plain line ends."""
    for start, what in _NOT_TEXT.items():
        if raw.startswith(start):
            raise InputError(f"{name} is {what}; save it as plain text or CSV")
    for encoding in _encodings(raw):
        with suppress(UnicodeDecodeError):
            text = raw.decode(encoding)
            if "\0" not in text and (encoding != "cp1252" or _is_western(raw, text)):
                return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    raise InputError(f"{name} is not text in an encoding that symctrl knows; save it as UTF-8")


def _encodings(raw: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return (encoding,)
    even, odd = raw[0:400:2].count(0), raw[1:400:2].count(0)
    if max(even, odd) > min(len(raw), 400) / 4:
        return ("utf-16-be" if even > odd else "utf-16-le",)
    return "utf-8", "cp1252"


def _is_western(raw: bytes, text: str) -> bool:
    """Nearly any bytes decode as Windows-1252, so look for the signs of damaged UTF-8 and of other alphabets."""
    as_utf8 = raw.decode("utf-8", "replace")
    damaged = as_utf8.count("\ufffd")
    return sum(not char.isascii() for char in as_utf8) < 2 * damaged and not _FOREIGN.search(text)


def read_text(path: Path, name: str = "", most: int = MOST_BYTES) -> str:
    """`name` is what messages call the file, if not its path."""
    name = name or str(path)
    try:
        with path.open("rb") as file:
            raw = file.read(most + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {name}: {_reason(error)}") from None
    if len(raw) > most:
        raise InputError(f"{name} is larger than the limit of {most / 1e6:g} MB")
    return decode(raw, name)


def check_target(path: Path, inputs: Iterable[Path] = ()) -> None:
    """Refuse, before any work is done, an output file that cannot be written or that is one of the inputs."""
    if os.path.isdir(path):
        raise InputError(f"cannot write {path}: it is a folder")
    if not os.path.isdir(path.parent):
        raise InputError(f"cannot write {path}: there is no folder {path.parent}")
    if os.path.isfile(path) and any(os.path.exists(source) and path.samefile(source) for source in inputs):
        raise InputError(f"{path} is an input and will not be overwritten; choose another name for the output")


def encoded(content: str | bytes) -> bytes:
    """What a file holds: text is written as UTF-8."""
    return content.encode("utf-8", "replace") if isinstance(content, str) else content


def write_file(path: Path, content: str | bytes) -> None:
    """Write beside the file and rename, so that a failure or Ctrl-C leaves the old one."""
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(encoded(content))  # a device or a pipe
        else:
            _replace(Path(os.path.realpath(path)), encoded(content))
    except OSError as error:
        raise InputError(f"cannot write {path}: {_reason(error)}") from None


def _replace(path: Path, data: bytes) -> None:
    draft = path.with_name(f".symctrl-{os.urandom(6).hex()}.part")
    try:
        with draft.open("xb") as file:
            file.write(data)
        with suppress(OSError):
            draft.chmod(stat.S_IMODE(path.stat().st_mode))
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _reason(error: Exception) -> str:
    words = getattr(error, "strerror", None) or str(error)
    return words[:1].lower() + words[1:]
