"""The colours of \\color and its relatives."""

import re

from report_builder.core.errors import suggest
from report_builder.document.formulas.tokens import Stream, joined

# Those that xcolor knows without options.
_NAMED = {
    "red": "FF0000", "green": "00FF00", "blue": "0000FF", "cyan": "00ADEF", "magenta": "EC008C", "yellow": "FFF200",
    "black": "000000", "white": "FFFFFF", "gray": "808080", "darkgray": "404040", "lightgray": "BFBFBF",
    "brown": "BF8040", "lime": "BFFF00", "olive": "808000", "orange": "FF8000", "pink": "FFBFBF", "purple": "BF0040",
    "teal": "008080", "violet": "800080",
}  # fmt: skip
# Those of its option dvipsnames that CSS lacks, converted from their CMYK values.
_DVIPS = {
    "Dandelion": "FFB529", "Apricot": "FFAD7A", "Peach": "FF804D", "Melon": "FF8A80", "YellowOrange": "FF9400",
    "BurntOrange": "FF7D00", "Bittersweet": "C20300", "RedOrange": "FF3B21", "Mahogany": "A60000",
    "BrickRed": "B80000", "RubineRed": "FF00DE", "WildStrawberry": "FF0A9C", "CarnationPink": "FF5EFF",
    "VioletRed": "FF30FF", "Rhodamine": "FF2EFF", "Mulberry": "A314FA", "RedViolet": "9600A8", "RoyalPurple": "4019FF",
    "Periwinkle": "6E73FF", "NavyBlue": "0F75FF", "Cerulean": "0FE3FF", "ProcessBlue": "0AFFFF", "TealBlue": "1FFAA3",
    "BlueGreen": "26FFAB", "Emerald": "00FF80", "JungleGreen": "03FF7A", "PineGreen": "00BF29", "OliveGreen": "009900",
    "RawSienna": "8C0000", "Sepia": "4D0000",
}  # fmt: skip
_FULL_SCALE = {"rgb": 1, "gray": 1, "RGB": 255}


def read_colour(stream: Stream, if_unknown: str = "black") -> str:
    """The argument that comes next, as #RRGGBB."""
    model = joined(stream.optional() or []).strip()
    name = stream.word()
    try:
        digits = _in_model(model, name) if model in _FULL_SCALE else _mixed(name)
    except (ValueError, KeyError):
        stream.warn(f"Unknown colour '{name}', so {if_unknown} is used.", suggest(name, _NAMED, "colours"))
        name, digits = if_unknown, _NAMED[if_unknown]
    stream.write(f"{{{name}}}" if name in _NAMED else f"[HTML]{{{digits}}}")
    return f"#{digits}"


def _digits(parts: list[float]) -> str:
    if len(parts) != 3 or not all(0 <= part <= 255 for part in parts):
        raise ValueError(parts)
    return bytes(map(round, parts)).hex().upper()


def _in_model(model: str, numbers: str) -> str:
    parts = [255 * float(number) / _FULL_SCALE[model] for number in numbers.split(",")]
    return _digits(parts * 3 if model == "gray" else parts)


def _mixed(name: str) -> str:
    """xcolor's red!30!black is three tenths red. The second colour is white unless it is named."""
    if "!" not in name:
        return _named(name)
    first, percent, second, *_ = (*name.split("!", 2), "white")
    share = float(percent) / 100
    pairs = zip(bytes.fromhex(_named(first)), bytes.fromhex(_named(second)), strict=True)
    return _digits([share * one + (1 - share) * other for one, other in pairs])


def _named(name: str) -> str:
    if known := _NAMED.get(name) or _DVIPS.get(name):
        return known
    if css := re.fullmatch(r"rgb\((.*)\)", name):
        return _in_model("RGB", css[1])
    if re.fullmatch("#?[0-9A-Fa-f]{6}|#[0-9A-Fa-f]{3}", name):
        digits = name.removeprefix("#").upper()
        return digits if len(digits) == 6 else "".join(2 * digit for digit in digits)
    # Slow to load, and seldom needed.
    from matplotlib.colors import CSS4_COLORS

    return str(CSS4_COLORS[name.lower()]).removeprefix("#")
