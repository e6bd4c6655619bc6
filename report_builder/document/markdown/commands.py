"""LaTeX's text commands: the arguments that each takes, and the nodes that it stands for."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from markdown_it.common.normalize_url import normalizeLink, validateLink

from report_builder.core.errors import InputError, Place
from report_builder.document import nodes
from report_builder.document.armour import unarmour
from report_builder.document.editions import shows
from report_builder.document.formulas.blanks import is_white
from report_builder.document.formulas.macros import Macro
from report_builder.document.formulas.tokens import Typed
from report_builder.document.latex_solutions import solutions_in
from report_builder.document.markdown.delimiters import Delimited
from report_builder.document.markdown.images import image_or_source
from report_builder.document.markdown.lengths import in_points
from report_builder.document.markdown.reading import Reader
from report_builder.document.nodes import Node
from report_builder.document.pending import Caption, Label, LooseReference, Solution, SolutionInLine
from report_builder.document.plain_text import plain_text
from report_builder.document.sourced import SourcedText

# In points: what \vfill leaves, since a page's spare room is not known here, and the width of an underscore.
_STRETCH = 108.0
_UNDERSCORE = 5.25
_ANSWER_BLANK = 16
CITATION_REMEDY = "Write the citation in words, and list the work under # References {.references}."
_OPTION = re.compile(r"(\w+) *= *(?:\{([^{}]*)\}|([^,]*))")


@dataclass(frozen=True)
class Call:
    """One use of a command. An optional argument that was left out is empty."""

    place: Place
    typed: str
    arguments: list[SourcedText]
    reader: Reader

    @property
    def is_starred(self) -> bool:
        return bool(re.match(r"\\\w+\*", self.typed))

    def words(self) -> list[Node]:
        """The last argument."""
        return self.reader.line(self.arguments[-1], is_latex=True)

    def as_source(self, cause: str, remedy: str) -> list[Node]:
        return [self.reader.attachments.as_source(self.typed, self.place, cause, remedy)]


Maker = Callable[[Call], list[Node]]


def _nothing(call: Call) -> list[Node]:
    return []


def _strong(call: Call) -> list[Node]:
    return [nodes.Strong(call.place, call.words())]


def _emphasis(call: Call) -> list[Node]:
    return [nodes.Emphasis(call.place, call.words())]


def _styled(style: nodes.Style, call: Call) -> list[Node]:
    return [nodes.Styled(call.place, call.words(), style)]


def _underline(call: Call) -> list[Node]:
    """An underlined space is a blank to fill in."""
    if space := re.fullmatch(r"\s*\\hspace\*?\{(.*)\}\s*", call.arguments[-1]):
        return _blank(space[1], call.place)
    if re.fullmatch(r"\s*\\h?phantom\{.*\}\s*", call.arguments[-1]):
        return _blank("", call.place)
    return _styled("underline", call)


def _blank(length: str, place: Place) -> list[Node]:
    width = in_points(length)
    return [nodes.Text(place, "_" * (round(width / _UNDERSCORE) if width else _ANSWER_BLANK))]


def _answer_blank(call: Call) -> list[Node]:
    """The exam class's blank, whose first argument is the answer."""
    answer, length = call.arguments
    if answer and shows(call.reader.attachments.edition, "solution"):
        return [nodes.Styled(call.place, call.reader.line(answer, is_latex=True), "underline")]
    return _blank(length, call.place)


def _phantom(call: Call) -> list[Node]:
    return [nodes.Text(call.place, "\u2002" * len(plain_text(call.words())))]


def _coloured(call: Call) -> list[Node]:
    return in_white(call) if is_white(call.arguments[1]) else call.words()


def in_white(call: Call) -> list[Node]:
    """Colours are not set, so white type would be there to read."""
    attachments = call.reader.attachments
    if attachments.edition != "handout":
        return call.words()
    remedy = r"If it is an answer, write \fillin[...]; if it is to be read, remove its colour."
    attachments.notices.warn(call.place, "The handout has a blank in place of this white text.", remedy)
    return _blank("", call.place)


def _mathematics(tex: str, call: Call) -> list[Node]:
    try:
        found = Delimited("inline", 0, len(tex), tex)
        return [call.reader.attachments.formulas.read(found, lambda _: call.place, lambda *_: [])]
    except InputError as error:
        return call.as_source(f"{error.cause} It is printed as it stands.", error.remedy)


def _quantity(call: Call) -> list[Node]:
    # In a formula \qty may also be the physics package's fences.
    return _mathematics(re.sub(r"^\\qty\b", r"\\SI", call.typed), call)


def _code(call: Call) -> list[Node]:
    text = unarmour(call.arguments[-1])
    # Code keeps its hyphens and quotation marks as they are.
    if not re.search(r"\\[A-Za-z]|\$", text):
        return [nodes.Code(call.place, re.sub(r"\\([^\w\s]|_)", r"\1", text))]
    return [nodes.Code(call.place, plain_text(call.words()))]


def _symbol(text: str, call: Call) -> list[Node]:
    return [nodes.Text(call.place, text)]


def _heading(level: int, call: Call) -> list[Node]:
    role: nodes.HeadingRole = "unnumbered" if call.is_starred else "section"
    return [nodes.Heading(call.place, call.words(), level, role, starts_appendix=False)]


def _footnote(call: Call) -> list[Node]:
    return [nodes.Footnote(call.place, call.reader.blocks(call.arguments[-1].strip(), is_latex=True))]


def _link(call: Call) -> list[Node]:
    address = re.sub(r"\\([#%&_~])", r"\1", unarmour(call.arguments[0]).strip())
    if not validateLink(address):
        return call.as_source("A link cannot have this address.", "Use one that starts with https:// or mailto:.")
    words: list[Node] = call.words() if call.arguments[1:] else [nodes.Text(call.place, address)]
    return [nodes.Link(call.place, words, normalizeLink(address), "")]


def _image(call: Call) -> list[Node]:
    options = {key: braced or bare.strip() for key, braced, bare in _OPTION.findall(unarmour(call.arguments[0]))}
    typed = nodes.Text(call.place, call.typed)
    return [image_or_source(unarmour(call.arguments[1]).strip(), options, typed, call.reader.attachments)]


def _vertical_space(call: Call) -> list[Node]:
    length = call.arguments[0]
    height = _STRETCH if re.search(r"\\(?:fill|stretch)", length) else in_points(length)
    if height is None:
        return call.as_source(f"The length '{length}' cannot be read.", "Write one such as 2cm or 1in.")
    return _gap(height, call)


def _gap(height: float, call: Call) -> list[Node]:
    return [nodes.Gap(call.place, height)] if height > 0 else []


def _quoted(call: Call) -> list[Node]:
    return [nodes.Text(call.place, "“"), *call.words(), nodes.Text(call.place, "”")]


def _reference(call: Call) -> list[Node]:
    return [LooseReference(call.place, call.arguments[0], False, call.typed)]


_SYMBOLS = {
    "ldots dots textellipsis": "…",
    "textendash": "–",
    "textemdash": "—",
    "textbackslash": "\\",
    "textasciitilde": "~",
    "textasciicircum": "^",
    "textunderscore": "_",
    "textbar": "|",
    "textless": "<",
    "textgreater": ">",
    "textdegree degree": "°",
    "textbullet": "•",
    "textdollar": "$",
    "pounds": "£",
    "euro": "€",
    "copyright": "©",
    "dag": "†",
    "S": "§",
    "P": "¶",
    "LaTeX": "LaTeX",
    "TeX": "TeX",
    "quad hfill": "\u2003",
    "qquad": "\u2003\u2003",
    "enspace": "\u2002",
    "hrulefill": "_" * _ANSWER_BLANK,
}
# These are parts of words, so the space that ends the command is not printed.
LETTERS = {"ss": "ß", "o": "ø", "O": "Ø", "ae": "æ", "AE": "Æ", "oe": "œ", "aa": "å", "AA": "Å", "l": "ł", "L": "Ł"}
_SIZES = "tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge rm sf normalfont rmfamily sffamily"
# Each takes the rest of its group for its argument.
DECLARATIONS: dict[str, Maker] = {
    **dict.fromkeys(("bf", "bfseries"), _strong),
    **dict.fromkeys(("it", "em", "sl", "itshape"), _emphasis),
    **dict.fromkeys(("tt", "ttfamily"), _code),
    **dict.fromkeys(("sc", "scshape"), partial(_styled, "small-caps")),
    **dict.fromkeys(_SIZES.split(), Call.words),
}
# In a signature, [ is an optional argument and { is any other.
_GROUPS: dict[str, tuple[str, Maker]] = {
    "textbf": ("{", _strong),
    "emph textit textsl": ("{", _emphasis),
    "texttt": ("{", _code),
    "underline uline": ("{", _underline),
    "sout": ("{", partial(_styled, "strike")),
    "textsc": ("{", partial(_styled, "small-caps")),
    "textsubscript": ("{", partial(_styled, "subscript")),
    "textsuperscript": ("{", partial(_styled, "superscript")),
    "text textrm textsf textup textmd textnormal mbox fbox centerline": ("{", Call.words),
    "textcolor": ("[{{", _coloured),
    "colorbox": ("[{{", Call.words),
    "phantom hphantom": ("{", _phantom),
    "ensuremath": ("{", lambda call: _mathematics(call.arguments[0], call)),
    "si unit num ang": ("[{", _quantity),
    "SI qty": ("[{{", _quantity),
    "SIrange qtyrange": ("[{{{", _quantity),
    "multicolumn": ("{{{", Call.words),
    "enquote": ("{", _quoted),
    "section chapter": ("[{", partial(_heading, 1)),
    "subsection": ("[{", partial(_heading, 2)),
    "subsubsection": ("[{", partial(_heading, 3)),
    "paragraph subparagraph": ("{", _strong),
    "footnote": ("[{", _footnote),
    "href": ("{{", _link),
    "url": ("{", _link),
    "includegraphics": ("[{", _image),
    "caption": ("[{", lambda call: [Caption(call.place, call.words())]),
    "label": ("{", lambda call: [Label(call.place, call.arguments[0])]),
    "autoref cref Cref": ("{", _reference),
    "vspace": ("{", _vertical_space),
    "smallskip": ("", partial(_gap, 3.0)),
    "medskip": ("", partial(_gap, 6.0)),
    "bigskip": ("", partial(_gap, 12.0)),
    "vfill": ("", partial(_gap, _STRETCH)),
    "hspace": ("{", partial(_symbol, "\u2003")),
    "rule": ("[{{", lambda call: _blank(call.arguments[1], call.place)),
    "fillin answerline": ("[[", _answer_blank),
    "hrule": ("", lambda call: [nodes.Rule(call.place)]),
    "newpage clearpage pagebreak": ("", lambda call: [nodes.PageBreak(call.place)]),
    "newline linebreak par": ("", lambda call: [nodes.LineBreak(call.place, forced=True)]),
    # The page's layout is the style sheet's business.
    "noindent indent centering raggedright maketitle tableofcontents nopagebreak protect relax xspace": ("", _nothing),
    "documentclass usepackage pagestyle thispagestyle color index": ("[{", _nothing),
    "setlength addtolength setcounter": ("{{", _nothing),
    **{names: ("", partial(_symbol, text)) for names, text in (_SYMBOLS | LETTERS).items()},
}
COMMANDS = {name: command for names, command in _GROUPS.items() for name in names.split()}

# Names that authors take for commands of their own. Any other of ours keeps its meaning, as \section must.
REDEFINABLE = {*LETTERS, "S", "P", "degree", "si", "unit", "num", "ang", "qty"}


def own_command(name: str, call: Call) -> list[Node]:
    attachments = call.reader.attachments
    macro = attachments.formulas.macro(f"\\{name}")
    if macro is None or macro.parameters != len(call.arguments):
        return unknown_command(name, call)
    if _uses_itself(f"\\{name}", attachments.formulas.macro):
        return call.as_source(f"\\{name} uses itself, so it is printed as it stands.", "Define it by other commands.")
    try:
        return _expanded(attachments.text_macros.expansion(macro, call.arguments, call.place), call.reader)
    except InputError as error:
        return call.as_source(f"{error.cause} The macro is printed as it stands.", error.remedy)


def _expanded(text: SourcedText, reader: Reader) -> list[Node]:
    """A solution in it is read as blocks, and is left out of a handout."""
    line: list[Node] = []
    position = 0
    for span in solutions_in(text):
        if span.is_closed:
            line += reader.line(text.part(position, span.start), is_latex=True)
            blocks = reader.blocks(text.part(span.start, span.end), is_latex=True)
            line += [SolutionInLine(box.place, box.children, box.title) for box in blocks if isinstance(box, Solution)]
            position = span.end
    return line + reader.line(text.part(position, len(text)), is_latex=True)


def _uses_itself(name: str, macro_named: Callable[[str], Macro | None]) -> bool:
    reached: set[str] = set()
    waiting = [name]
    while waiting:
        macro = macro_named(waiting.pop())
        used = {token for token in macro.body if isinstance(token, Typed)} - reached if macro else set()
        reached |= used
        waiting += used
    return name in reached


def known_command(name: str, call: Call) -> list[Node]:
    if name in DECLARATIONS:
        (rest,) = call.arguments
        spaces = len(rest) - len(rest.lstrip())
        return DECLARATIONS[name](replace(call, arguments=[rest.part(spaces, len(rest))]))
    return COMMANDS[name][1](call)


def unknown_command(name: str, call: Call) -> list[Node]:
    cause = f"\\{name} is not a command of the text, so it is printed as it stands."
    remedy = "If it is mathematics, put it between dollars; if it is code, between backticks."
    if name in ("begin", "end"):
        cause = f"{call.typed} is not a known environment, or lacks its other end, so it is printed as it stands."
        remedy = "Close it in the same block, or write its text as Markdown."
    elif name in COMMANDS:
        cause = f"\\{name} lacks an argument, so it is printed as it stands."
        remedy = "Close its braces within the paragraph."
    elif "cite" in name:
        cause = f"\\{name} is printed as it stands, since there is no bibliography."
        remedy = CITATION_REMEDY
    elif name in ("item", "part", "question", "choice"):
        cause = f"\\{name} is in no list, so it is printed as it stands."
        remedy = "Put it between \\begin{enumerate} and \\end{enumerate}, or start the line with (a)."
    elif name in ("title", "author", "date"):
        remedy = "Give it in report.yaml, or in the file's front matter."
    return call.as_source(cause, remedy)
