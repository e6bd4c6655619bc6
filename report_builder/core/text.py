"""Bytes to text, however the file was saved."""

import codecs
import re
import unicodedata

from report_builder.core.errors import InputError, Place

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_RESAVE = "Save the file as UTF-8 text."
# Private-use characters are reserved for the renderer's placeholders.
FORBIDDEN = re.compile("[\x00-\x08\x0b\x0e-\x1f\x7f-\x9f\ud800-\uf8ff\ufffe\uffff]")


def decode(data: bytes, file: str) -> str:
    """UTF-8, UTF-16 or UTF-32, else Windows-1252; with Unix line ends and composed accents."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and data.count(0) > len(data) // 4:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        text = _legacy(data, error, file, marked=bool(encoding) or data.startswith(codecs.BOM_UTF8))
    text = re.sub("\r+\n|[\r\x0c\u2028\u2029]", "\n", text.rstrip("\x1a"))
    text = unicodedata.normalize("NFC", re.sub("[\ufeff\u200b]", "", text))
    if found := FORBIDDEN.search(text):
        line = text.count("\n", 0, found.start()) + 1
        raise InputError(
            f"The character U+{ord(found[0]):04X} is not text.", f"Delete it. {_RESAVE}", Place(file, line)
        )
    return text


def _legacy(data: bytes, error: UnicodeDecodeError, file: str, marked: bool) -> str:
    place = Place(file, data.count(b"\n", 0, error.start) + 1)
    if marked or not data.decode("utf-8", "ignore").isascii():
        raise InputError("The file is damaged or mixes two encodings.", _RESAVE, place)
    try:
        text = data.decode("cp1252")
    except UnicodeDecodeError:
        text = None
    # Other code pages, read as Windows-1252, leave symbols inside words or long runs of accents.
    if text is None or re.search(r"[a-z][‚ƒ„†‡ˆ‰‹˜™›ŽŠŸ¡¢£¤¥¦§¨©][a-z]|[À-ÿ]{4}", text):
        raise InputError("The file's encoding is neither Unicode nor Windows-1252.", _RESAVE, place)
    return text


def plain_spaces(text: str) -> str:
    return re.sub("[\u00a0\u2000-\u200a\u202f\u3000]", " ", text)
