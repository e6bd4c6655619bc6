"""All that decides how a text is set, with what is known so far of the texts that are set so."""

from dataclasses import dataclass, field
from operator import itemgetter
from typing import Any

_PROPERTIES = (
    "direction",
    "font_family",
    "font_feature_settings",
    "font_kerning",
    "font_language_override",
    "font_size",
    "font_stretch",
    "font_style",
    "font_variant_alternates",
    "font_variant_caps",
    "font_variant_east_asian",
    "font_variant_ligatures",
    "font_variant_numeric",
    "font_variant_position",
    "font_variation_settings",
    "font_weight",
    "hyphenate_character",
    "hyphenate_limit_chars",
    "hyphenate_limit_zone",
    "hyphens",
    "lang",
    "letter_spacing",
    "overflow_wrap",
    "tab_size",
    "text_decoration_line",
    "white_space",
    "word_break",
    "word_spacing",
)
_values = itemgetter(*_PROPERTIES)
# Several long documents' worth, at less than a kilobyte each.
_MOST_TEXTS = 25_000


@dataclass
class Typeface:
    """It outlasts a document, since a class's handouts and keys have most of their words in common."""

    # By text, those that stand whole on a line.
    whole_lines: dict[str, Any] = field(default_factory=dict)
    # By text and room, the first lines of the others.
    first_lines: dict[tuple[object, ...], Any] = field(default_factory=dict)
    # By text and the stretch of its spaces.
    glyph_runs: dict[tuple[str, float], Any] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.whole_lines) + len(self.first_lines) + len(self.glyph_runs)


_known: dict[tuple[object, str], Typeface] = {}


def typeface_of(style: Any) -> Typeface:
    # Some of the values cannot be hashed.
    key = (style.font_config, repr(_values(style)))
    if key not in _known:
        _known[key] = Typeface()
    return _known[key]


def trim_typefaces() -> None:
    if sum(map(len, _known.values())) > _MOST_TEXTS:
        forget_typefaces()


def forget_typefaces() -> None:
    _known.clear()
