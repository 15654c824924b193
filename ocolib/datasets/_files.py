"""From a path or an upload to bytes, and from bytes to text."""

import json
import re
from os import PathLike
from pathlib import Path
from typing import IO
from unicodedata import normalize

from ..support.checks import number, warn

Source = str | PathLike[str] | IO[bytes]

MAX_MEGABYTES = 100

_UNREADABLE = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel file: save it as .xlsx or CSV",
    b"\x1f\x8b": "compressed: unpack it first",
    b"%PDF": "a PDF: look for a CSV download",
}


def read_bytes(path: Source, max_megabytes: float) -> bytes:
    """The content of a file or file object, unless it is too large or plainly not for us."""
    number("max_megabytes", max_megabytes, 0, 1e6, strict=True)
    if isinstance(path, str | PathLike):
        with Path(path).expanduser().open("rb") as stream:
            return read_bytes(stream, max_megabytes)
    if not hasattr(path, "read"):
        raise TypeError("path must be a path or a file; wrap an upload's content in io.BytesIO")
    if path.seekable():
        path.seek(0)  # an upload is read again after each error that asks for an argument
    content = path.read(int(max_megabytes * 1e6) + 1)
    if isinstance(content, str):
        content = content.encode("utf-8")
    check_size(len(content), max_megabytes)
    if not content.strip():
        raise ValueError("the file is empty")
    for signature, kind in _UNREADABLE.items():
        if content.startswith(signature):
            raise ValueError(f"the file is {kind}")
    return content


def check_option(name: str, value: object, *choices: object) -> None:
    if value is not None and value not in choices:
        raise ValueError(f"{name} must be {' or '.join(map(repr, choices))}, not {value!r}")


def check_size(size: int, max_megabytes: float) -> None:
    if size > max_megabytes * 1e6:
        raise ValueError(f"the file is too large, over {max_megabytes:g} MB; raise max_megabytes=")


def decode(content: bytes, encoding: str | None, *, names_matter: bool = False) -> str:
    """Text with plain line ends. An unmarked file that is not UTF-8 is taken as Windows-1252.

    Digits are the same in every code page, so that guess earns a warning only if `names_matter`.
    """
    known = encoding or json.detect_encoding(content)  # by its mark, or the zeros of UTF-16
    try:
        text = content.decode(known)
    except (UnicodeDecodeError, LookupError):
        if encoding or known != "utf-8":
            raise ValueError(f"the file is not text in {known}; set encoding=") from None
        text = content.decode("cp1252", errors="backslashreplace")
        if names_matter:
            warn("the file is not UTF-8, so Windows-1252 is assumed; set encoding= if it is not")
    text = text.replace("\ufeff", "").rstrip("\x1a\0")
    if "\0" in text:
        raise ValueError("the file is not text")
    text = normalize("NFC", text).replace("\r\n", "\n").replace("\r", "\n")
    return re.sub(r"(?m)^```\w*$", "", text)  # pasted from Markdown
