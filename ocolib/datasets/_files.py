"""From a path or an upload to bytes, and from bytes to text."""

import codecs
import os
import re
import unicodedata
from pathlib import Path
from typing import IO

from ocolib.support.checks import warn

Source = str | os.PathLike[str] | IO[bytes]

MAX_MEGABYTES = 100

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it begins with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_UNREADABLE = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel file: save it as .xlsx or CSV",
    b"\x1f\x8b": "compressed: unpack it first",
    b"%PDF": "a PDF: look for a CSV download",
}


def read_bytes(path: Source, max_megabytes: float) -> bytes:
    """The content of a file or file object, unless it is too large or plainly not for us."""
    if not 0 < max_megabytes < 1e6:
        raise ValueError(f"max_megabytes must be a positive number, not {max_megabytes!r}")
    if isinstance(path, str | os.PathLike):
        file = Path(path).expanduser()
        check_size(file.stat().st_size, max_megabytes)
        with file.open("rb") as stream:
            return read_bytes(stream, max_megabytes)
    if not hasattr(path, "read"):
        raise TypeError(
            f"path must be a path or a file object, not {type(path).__name__};"
            " wrap an upload's content in io.BytesIO"
        )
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


def check_size(size: int, max_megabytes: float) -> None:
    if size > max_megabytes * 1e6:
        raise ValueError(
            f"the file is too large: over the size limit of {max_megabytes:g} MB;"
            " export less, or raise max_megabytes="
        )


def decode(content: bytes, encoding: str | None, *, names_matter: bool = False) -> str:
    """Text with plain line ends. An unmarked file that is not UTF-8 is taken as Windows-1252.

    Digits are the same in every code page, so that guess earns a warning only if `names_matter`.
    """
    known = encoding or _marked_encoding(content)
    try:
        text = content.decode(known or "utf-8")
    except (UnicodeDecodeError, LookupError) as error:
        if known:
            raise ValueError(f"the file is not in {known} ({error}); set encoding=") from None
        text = content.decode("cp1252", errors="backslashreplace")
        if names_matter:
            warn("the file is not UTF-8, so Windows-1252 is assumed; set encoding= if it is not")
    text = text.replace("\ufeff", "").rstrip("\x1a\0")
    if "\0" in text:
        raise ValueError("the file is not text; if it should be, set encoding=")
    text = unicodedata.normalize("NFC", text).replace("\r\n", "\n").replace("\r", "\n")
    return re.sub(r"(?m)^```\w*$", "", text) if "```" in text else text  # pasted from Markdown


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    # In UTF-16, every other byte of digits and Latin letters is zero.
    even, odd = content[:2000:2], content[1:2000:2]
    if odd.count(0) > len(odd) / 2:
        return "utf-16-le"
    if even.count(0) > len(even) / 2:
        return "utf-16-be"
    return None
