"""Reading a text file as editors save it."""

import codecs
import unicodedata
from pathlib import Path

from derivations.model.errors import PasapasError, Place

_LARGEST_FILE = 2_000_000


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
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return unicodedata.normalize("NFC", text.replace("\r\n", "\n").replace("\r", "\n"))
    raise PasapasError("file.not_text", place)
