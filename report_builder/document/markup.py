"""Markdown to the HTML that screen and print share: numbered, cross-referenced, with slots for formulas."""

import base64
import re
from collections import Counter
from dataclasses import dataclass
from html import escape, unescape
from typing import Any

from markdown_it import MarkdownIt

from report_builder.core import limits
from report_builder.core.errors import InputError, suggest
from report_builder.document.armour import END, FIGURE, FORMULA, REFERENCE, unarmour
from report_builder.document.formulas.formula import Formula, display_pieces, formula
from report_builder.document.formulas.mathml import FormulaError
from report_builder.document.math_spans import replace_formulas
from report_builder.document.templating.prose import FigureRequest
from report_builder.document.templating.sources import Sources
from report_builder.project.files import Files, read_bytes

_IMAGE_TYPES = {"png": "png", "jpg": "jpeg", "jpeg": "jpeg", "gif": "gif", "svg": "svg+xml"}
_ATTRIBUTES = re.compile(r"\{((?:\s*[#.][\w:-]++)+)\s*\}\s*$")
_REFERENCE = re.compile(
    r"(?<![\w@])@((?:fig|tab|eq|sec):[\w-]*\w)|\\(eqref|ref)\{([^}]+)\}|(?s:^ *```.*?^ *```)|`[^`\n]*`", re.MULTILINE
)
_DISPLAY = re.compile(rf"(<div class=\"equation\".*?</div>|{FIGURE}\d+{END})")
SLOT = re.compile(rf"{FORMULA}(\d+){END}")


@dataclass(frozen=True)
class Heading:
    level: int
    number: str
    html: str
    anchor: str


@dataclass(frozen=True)
class PlacedFigure:
    request: FigureRequest
    anchor: str
    number: int
    caption: str
    alt: str


class Markup:
    def __init__(self, files: Files, sources: Sources, requests: list[FigureRequest]) -> None:
        self.files, self.sources, self.requests = files, sources, requests
        self.formulas: list[Formula] = []
        self.headings: list[Heading] = []
        self.figures: dict[int, PlacedFigure] = {}
        self._equations: list[tuple[str, list[str], bool]] = []
        self._references: list[tuple[str, bool]] = []
        # For each label: its anchor, the word before its number, and the number.
        self._labels: dict[str, tuple[str, str, str]] = {}
        self._counts: Counter[str] = Counter()
        self._section, self._in_appendix = [0, 0], False
        # Raw HTML stays text, and indentation means nothing, so that templates can be indented.
        self._markdown = MarkdownIt("commonmark", {"html": False, "typographer": True, "xhtmlOut": False})
        self._markdown.enable(["table", "smartquotes"]).disable("code")

    def refuse(self, cause: str, remedy: str, needle: str, context: str = "") -> InputError:
        return InputError(
            cause, remedy, self.sources.search(needle, context or needle) or self.sources.search("", needle)
        )

    def _slot(self, found: Formula) -> str:
        self.formulas.append(found)
        return f"{FORMULA}{len(self.formulas) - 1}{END}"

    def _protected(self, text: str) -> str:
        """With formulas and references taken out of Markdown's reach."""

        def parsed(tex: str, display: bool) -> list[Formula]:
            try:
                return display_pieces(tex) if display else [formula(tex.strip(), False)]
            except FormulaError as error:
                raise self.refuse(error.cause, error.remedy, error.needle, tex) from None

        def inline(tex: str) -> str:
            return tex if re.fullmatch(r"\\(eq)?ref\{[^}]+\}", tex) else self._slot(*parsed(tex, False))

        def display(tex: str, labels: str, numbered: bool) -> str:
            pieces = " ".join(f"<span>{self._slot(piece)}</span>" for piece in parsed(tex, True))
            self._equations.append((pieces, labels.split(), numbered or bool(labels)))
            return f"{FORMULA}={len(self._equations) - 1}{END}"

        def unclosed(start: str) -> str:
            raise self.refuse("This formula is never closed.", "Add its closing $$ or \\end{...}.", start[:2], start)

        def reference(match: re.Match[str]) -> str:
            if not (match[1] or match[3]):
                return match[0]
            self._references.append((match[1] or match[3], match[2] == "ref"))
            return f"{REFERENCE}{len(self._references) - 1}{END}"

        return _REFERENCE.sub(reference, replace_formulas(text, inline, display, unclosed))

    def _label(self, labels: list[str], word: str, number: str, fallback: str) -> str:
        anchor = re.sub(r"[^\w-]", "-", labels[0]) if labels else fallback
        for label in labels:
            if label in self._labels:
                raise self.refuse(f"The label '{label}' is used twice.", "Rename one, or show it only once.", label)
            self._labels[label] = (anchor, word, number)
        return anchor

    def _next(self, kind: str) -> int:
        self._counts[kind] += 1
        return self._counts[kind]

    def inline(self, text: str) -> str:
        return self._markdown.renderInline(self._protected(" ".join(text.split())))

    def plain(self, html: str) -> str:
        """Rendered text without markup, with its formulas in characters or in words."""

        def words(match: re.Match[str]) -> str:
            found = self.formulas[int(match[1])]
            return found.text.replace("<sup>", "^") if found.text else escape(found.speech)

        return " ".join(unarmour(unescape(re.sub("<[^>]*>", "", SLOT.sub(words, html)))).split())

    def block(self, text: str) -> str:
        text = re.sub(r"^ *(Table:.*)\n(?= *\|)", r"\n\1\n\n", self._protected(text), flags=re.MULTILINE)
        tokens = self._markdown.parse(text)
        for index, token in enumerate(tokens):
            for image in (child for child in token.children or [] if child.type == "image"):
                self._embed(image)
            if token.type == "heading_open":
                self._heading(token, tokens[index + 1])
            elif token.type == "th_open":
                token.attrSet("scope", "col")
        html = self._markdown.renderer.render(tokens, self._markdown.options, {})
        html = re.sub(rf"{FORMULA}=(\d+){END}", self._equation, html)
        html = re.sub(r"(?:<p>Table:((?:(?!</p>).)*)</p>\s*)?<table>(.*?)</table>", self._table, html, flags=re.DOTALL)
        html = re.sub(
            rf"{FIGURE}(\d+){END}|<p>(<img [^>]*>)\s*(?:</p>\s*<p>)?Figure:(.*?)</p>",
            self._figure,
            html,
            flags=re.DOTALL,
        )
        html = re.sub(r"<p>(.*?)</p>", _lift_displays, html, flags=re.DOTALL)
        return html.replace("<pre>", '<pre tabindex="0">').replace(' style="text-align:', ' class="')

    def _heading(self, opening: Any, inline: Any) -> None:
        level, last = int(opening.tag[1]), (inline.children or [None])[-1]
        match = _ATTRIBUTES.search(last.content) if last and last.type == "text" else None
        marks = match[1].split() if match else []
        if match:
            last.content = last.content[: match.start()].rstrip()
        if level == 1 and ".appendix" in marks and not self._in_appendix:
            self._section, self._in_appendix = [0, 0], True
        number = ""
        if level <= 2 and not {".unnumbered", ".references"} & set(marks):
            self._section = [self._section[0] + 1, 0] if level == 1 else [self._section[0], self._section[1] + 1]
            first = chr(ord("A") + (self._section[0] - 1) % 26) if self._in_appendix else str(self._section[0])
            number = first if level == 1 else f"{first}.{self._section[1]}" if self._section[0] else ""
        word = "Appendix" if self._in_appendix else "Section"
        anchor = self._label(
            [mark[1:] for mark in marks if mark[0] == "#"], word, number, f"part-{self._next('heading')}"
        )
        html = self._markdown.renderer.renderInline(inline.children or [], self._markdown.options, {})  # type: ignore[attr-defined]
        shown = f"Appendix {number}" if self._in_appendix and level == 1 and number else number
        self.headings.append(Heading(level, shown, html, anchor))
        opening.attrs |= {"id": anchor, "data-title": f"{shown}\u2002{self.plain(html)}".strip()}
        if ".references" in marks:
            opening.attrSet("class", "references")
        if shown:
            prefix = type(inline)("html_inline", "", 0, content=f'<span class="number">{shown}</span> ')
            inline.children.insert(0, prefix)

    def _equation(self, match: re.Match[str]) -> str:
        pieces, labels, numbered = self._equations[int(match[1])]
        content = f'<span class="pieces" tabindex="0">{pieces}</span>'
        if not numbered:
            return f'<div class="equation">{content}</div>'
        number = f"({self._next('equation')})"
        anchor = self._label(labels, "", number, f"equation-{number[1:-1]}")
        return f'<div class="equation" id="{anchor}">{content}<span class="tag">{number}</span></div>'

    def _caption(self, text: str, word: str) -> tuple[str, str]:
        match, number = _ATTRIBUTES.search(text), str(self._next(word))
        anchor = self._label(
            [mark[1:] for mark in match[1].split()] if match else [], word, number, f"{word.lower()}-{number}"
        )
        return anchor, f"<b>{word} {number}.</b> {(text[: match.start()] if match else text).strip()}"

    def _table(self, match: re.Match[str]) -> str:
        length = "long" if match[2].count("<tr>") > 12 or len(self.plain(match[2])) > 600 else "short"
        if match[1] is None:
            return f'<div class="table {length}" tabindex="0"><table>{match[2]}</table></div>'
        anchor, caption = self._caption(match[1], "Table")
        table = f"<table><caption>{caption}</caption>{match[2]}</table>"
        return f'<div class="table {length}" id="{anchor}" tabindex="0">{table}</div>'

    def _figure(self, match: re.Match[str]) -> str:
        if match[2]:
            anchor, caption = self._caption(match[3], "Figure")
            return f'<figure id="{anchor}">{match[2]}<figcaption>{caption}</figcaption></figure>'
        request, number = self.requests[int(match[1])], self._next("Figure")
        anchor = self._label([f"fig:{request.name}"], "Figure", str(number), "")
        self.figures[int(match[1])] = PlacedFigure(
            request, anchor, number, self.inline(request.caption), self.plain(self.inline(request.alt))
        )
        return match[0]

    def _embed(self, image: Any) -> None:
        source = self._markdown.normalizeLinkText(str(image.attrGet("src")))
        kind = _IMAGE_TYPES.get(source.rpartition(".")[2].lower())
        try:
            data = read_bytes(self.files.path(source), limits.DATA_BYTES)
        except InputError as error:
            raise self.refuse(error.cause, error.remedy, source) from None
        if not kind or not image.content.strip():
            raise self.refuse(
                "An image needs a description and a known type.",
                "Write ![what it shows](file.png), or use JPEG, GIF or SVG.",
                source,
            )
        image.children = self._markdown.parseInline(escape(self.plain(escape(image.content)), quote=False))[0].children
        image.attrSet("src", f"data:image/{kind};base64,{base64.b64encode(data).decode()}")

    def resolved(self, html: str) -> str:
        """With the cross-references filled in. Call it after the last block."""

        def link(match: re.Match[str]) -> str:
            label, bare = self._references[int(match[1])]
            if label not in self._labels:
                remedy = suggest(label, self._labels, "labels in this edition")
                raise self.refuse(f"Nothing in this edition has the label '{label}'.", remedy, label)
            anchor, word, number = self._labels[label]
            return (
                f'<a href="#{anchor}">{number.strip("()") if bare else f"{word}&nbsp;{number}" if word else number}</a>'
            )

        return re.sub(rf"{REFERENCE}(\d+){END}", link, html)


def _lift_displays(paragraph: re.Match[str]) -> str:
    """Displays and figures are blocks of their own, so a paragraph is cut around them."""
    parts = _DISPLAY.split(paragraph[1])
    return "".join(part if index % 2 else f"<p>{part.strip()}</p>" for index, part in enumerate(parts) if part.strip())
