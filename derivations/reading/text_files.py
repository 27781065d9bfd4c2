"""Reading a text file as editors save it."""

import codecs
import re
import unicodedata
from dataclasses import replace
from pathlib import Path

from derivations.model.errors import PasapasError, Place

_LARGEST_FILE = 2_000_000
_ACCENT_IN_UTF8 = re.compile(rb"\xc3[\x80-\xbf]")


def read_text(path: Path) -> str:
    place = Place(str(path))
    try:
        with path.open("rb") as file:
            data = file.read(_LARGEST_FILE + 1)
    except FileNotFoundError as error:
        raise PasapasError("file.missing", place) from error
    except OSError as error:
        raise PasapasError("file.unreadable", place, reason=error.strerror) from error
    return decode(data, place)


def decode(data: bytes, place: Place) -> str:
    """UTF-8, or what a byte-order mark says, or else Windows-1252; any kind of line end."""
    if len(data) > _LARGEST_FILE:
        raise PasapasError("file.too_large", place)
    marked = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    for encoding in ("utf-16",) if marked else ("utf-8-sig", "cp1252"):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            if encoding == "utf-8-sig" and _ACCENT_IN_UTF8.search(data):  # Windows-1252 would garble those
                line = data.count(b"\n", 0, error.start) + 1
                raise PasapasError("file.mixed_encodings", replace(place, line=line)) from error
            continue
        if "\0" not in text:
            return unicodedata.normalize("NFC", text.replace("\r\n", "\n").replace("\r", "\n"))
    raise PasapasError("file.not_text", place)
