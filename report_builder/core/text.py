"""Bytes to text, however the file was saved."""

import codecs
import re
import unicodedata

from report_builder.core.errors import InputError, Place

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Half the bytes of Latin text in UTF-16 are zero, and none in UTF-8; this lies midway.
_ZERO_SHARE_OF_UTF16 = 0.25
_RESAVE = "Save the file as UTF-8 text."

_DOS_END_OF_FILE = "\x1a"
_LINE_END = re.compile("\r+\n|[\r\x0c\u2028\u2029]")
_ZERO_WIDTH = re.compile("[\ufeff\u200b]")
_UNUSUAL_SPACE = re.compile("[\u00a0\u2000-\u200a\u202f\u3000]")
# Other code pages, read as Windows-1252, leave symbols inside words or long runs of accents.
_MISREAD = re.compile(r"[a-z][‚ƒ„†‡ˆ‰‹˜™›ŽŠŸ¡¢£¤¥¦§¨©][a-z]|[À-ÿ]{4}")
# Private-use characters are reserved for the renderer's placeholders.
FORBIDDEN = re.compile("[\x00-\x08\x0b\x0e-\x1f\x7f-\x9f\ud800-\uf8ff\ufffe\uffff]")


def decode(data: bytes, file: str) -> str:
    """UTF-8, UTF-16 or UTF-32, else Windows-1252; with Unix line ends and composed accents."""
    text = _characters(data, file).rstrip(_DOS_END_OF_FILE)
    text = _LINE_END.sub("\n", text)
    text = _ZERO_WIDTH.sub("", text)
    text = unicodedata.normalize("NFC", text)
    if found := FORBIDDEN.search(text):
        line = text.count("\n", 0, found.start()) + 1
        cause = f"The character U+{ord(found[0]):04X} is not text."
        raise InputError(cause, f"Delete it. {_RESAVE}", Place(file, line))
    return text


def _characters(data: bytes, file: str) -> str:
    wide = _wide_encoding(data)
    try:
        return data.decode(wide or "utf-8")
    except UnicodeDecodeError as error:
        place = Place(file, data.count(b"\n", 0, error.start) + 1)
    is_marked = wide is not None or data.startswith(codecs.BOM_UTF8)
    partly_utf8 = not data.decode("utf-8", "ignore").isascii()
    if is_marked or partly_utf8:
        raise InputError("The file is damaged or mixes two encodings.", _RESAVE, place)
    return _windows_text(data, place)


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, if the data has its mark or its zero bytes."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if data.count(0) <= _ZERO_SHARE_OF_UTF16 * len(data):
        return None
    zeros_come_second = data[1::2].count(0) > data[::2].count(0)
    return "utf-16-le" if zeros_come_second else "utf-16-be"


def _windows_text(data: bytes, place: Place) -> str:
    try:
        text = data.decode("cp1252")
    except UnicodeDecodeError:
        text = None
    if text is None or _MISREAD.search(text):
        raise InputError("The file's encoding is neither Unicode nor Windows-1252.", _RESAVE, place)
    return text


def plain_spaces(text: str) -> str:
    """With the non-breaking and typographic spaces of word processors replaced by ordinary ones."""
    return _UNUSUAL_SPACE.sub(" ", text)
