"""What packages, MathJax and pasted characters add to LaTeX, each as the plain LaTeX that it stands for."""

import re
import unicodedata

from report_builder.document.armour import unarmour
from report_builder.document.formulas import quantities
from report_builder.document.formulas.elements import LENGTH
from report_builder.document.formulas.macros import DEFINERS, paired
from report_builder.document.formulas.symbols import SPELLINGS, rare_character
from report_builder.document.formulas.tokens import Expander, Stream, filled

_BRACED_ENVIRONMENTS = "bmatrix Bmatrix vmatrix Vmatrix smallmatrix array split align"
_TEMPLATES = {
    "#": r"\#", r"\lt": "<", r"\gt": ">", r"\cr": "\\\\", r"\newline": "\\\\", r"\space": "\\ ", r"\nobreakspace": "~",
    r"\degree": r"{^\circ}", r"\textdegree": r"{^\circ}", r"\celsius": r"{^\circ}\mathrm{C}", r"\omicron": "o",
    r"\lparen": "(", r"\rparen": ")", r"\lgroup": "(", r"\rgroup": ")", r"\dag": r"\dagger", r"\ddag": r"\ddagger",
    r"\And": r"\;\&\;", r"\strut": r"\mathstrut", r"\hdashline": r"\hline", r"\idotsint": r"\int\cdots\int",
    r"\hfill": r"\quad", r"\hdots": r"\ldots", r"\qed": r"\quad\square", r"\LaTeX": r"\text{LaTeX}",
    r"\TeX": r"\text{TeX}", r"\AA": r"\text{Å}", r"\euro": r"\text{€}", r"\textdollar": r"\$",
    # Fonts
    r"\mathscr": r"\mathcal", r"\scr": r"\cal", r"\Bbb": r"\mathbb", r"\mathds": r"\mathbb", r"\mathbbm": r"\mathbb",
    r"\bold": r"\mathbf", r"\frak": r"\mathfrak", r"\mit": r"\it", r"\mathsfit": r"\mathsf", r"\mathbfit": r"\bm",
    r"\hbox": r"\mbox", r"\textsc": r"\text", r"\ensuremath": "#1", r"\oldstyle": "#1",
    r"\textsuperscript": r"{}^{\text{#1}}", r"\textsubscript": r"{}_{\text{#1}}",
    **{f"\\{letter}": rf"\mathbb{{{letter}}}" for letter in "RNZQC"},
    # The physics, nicefrac and cancel packages
    r"\grad": r"\nabla", r"\curl": r"\nabla\times", r"\divergence": r"\nabla\cdot", r"\laplacian": r"\nabla^2",
    r"\cross": r"\times", r"\vb": r"\mathbf", r"\vu": r"\hat{\mathbf{#1}}", r"\va": r"\vec{\mathbf{#1}}",
    r"\pqty": r"\left(#1\right)", r"\bqty": r"\left[#1\right]", r"\Bqty": r"\left\{#1\right\}",
    r"\vqty": r"\left|#1\right|", r"\order": r"\mathcal{O}\left(#1\right)", r"\qq": r"\quad\text{#1}\quad",
    r"\bra": r"\left\langle#1\right|", r"\ket": r"\left|#1\right\rangle", r"\braket": r"\left\langle#1\right\rangle",
    r"\nicefrac": r"{{}^{#1}\!/_{\!#2}}", r"\sfrac": r"{{}^{#1}\!/_{\!#2}}", r"\flatfrac": r"{#1}/{#2}",
    r"\cancelto": r"\overset{\nearrow #1}{\cancel{#2}}", r"\sout": r"\cancel",
    # Plain TeX and MathJax
    r"\matrix": r"\begin{matrix}#1\end{matrix}", r"\pmatrix": r"\begin{pmatrix}#1\end{pmatrix}",
    r"\cases": r"\begin{cases}#1\end{cases}", r"\eqalign": r"\begin{aligned}#1\end{aligned}",
    r"\displaylines": r"\begin{gathered}#1\end{gathered}", r"\rlap": r"\mathrlap{\text{#1}}",
    r"\llap": r"\mathllap{\text{#1}}", r"\clap": r"\mathclap{\text{#1}}", r"\underbar": r"\underline",
    r"\Vec": r"\vec", r"\Hat": r"\hat", r"\Bar": r"\bar", r"\Tilde": r"\tilde", r"\Dot": r"\dot", r"\Ddot": r"\ddot",
    r"\overbar": r"\overline", r"\ring": r"\mathring", r"\utilde": r"\underset{\sim}{#1}",
    r"\widecheck": r"\check", r"\overparen": r"\overset{\frown}{#1}", r"\underparen": r"\underset{\smile}{#1}",
    r"\xlongequal": r"\overset{#1}{=}", r"\xtofrom": r"\overset{#1}{\rightleftarrows}",
    r"\xtwoheadrightarrow": r"\overset{#1}{\twoheadrightarrow}",
    r"\xtwoheadleftarrow": r"\overset{#1}{\twoheadleftarrow}",
    r"\operatornamewithlimits": r"\operatorname*", r"\argmax": r"\operatorname*{arg\,max}",
    r"\argmin": r"\operatorname*{arg\,min}", r"\plim": r"\operatorname*{plim}",
    r"\varliminf": r"\mathop{\underline{\lim}}", r"\varlimsup": r"\mathop{\overline{\lim}}",
    r"\varinjlim": r"\mathop{\underrightarrow{\lim}}", r"\varprojlim": r"\mathop{\underleftarrow{\lim}}",
    r"\sideset": r"{}#1\!\mathop{#3\nolimits#2}", r"\prescript": r"{}^{#1}_{#2}{#3}", r"\mathchoice": "#2#4#0",
    **{f"\\{name}": rf"\begin{{{name}}}#1\end{{{name}}}" for name in _BRACED_ENVIRONMENTS.split()},
    r"\eqalignno": r"\begin{aligned}#1\end{aligned}",
    # unicode-math, isomath and wrisym
    r"\mathbold": r"\bm", r"\mathsfbf": r"\bm{\mathsf{#1}}", r"\mathsfbfit": r"\bm{\mathsf{#1}}",
    r"\mathbfsf": r"\bm{\mathsf{#1}}", r"\mathbfcal": r"\bm{\mathcal{#1}}", r"\mathbfscr": r"\bm{\mathcal{#1}}",
    r"\mathbffrak": r"\bm{\mathfrak{#1}}", r"\DDot": r"\ddot", r"\DDDot": r"\dddot", r"\ocirc": r"\mathring",
    r"\LVec": r"\overleftarrow", r"\lvec": r"\overset{\leftharpoonup}", r"\wideutilde": r"\underset{\sim}",
    r"\leftharpoonaccent": r"\overset{\leftharpoonup}", r"\rightharpoonaccent": r"\overset{\rightharpoonup}",
    r"\underleftharpoondown": r"\underset{\leftharpoondown}", r"\asteraccent": r"\overset{\ast}",
    r"\underrightharpoondown": r"\underset{\rightharpoondown}", r"\threeunderdot": r"\underset{\ldots}",
    r"\widebridgeabove": r"\overbracket", r"\enclosesquare": r"\boxed",
    # These only fine-tune what we lay out in our own way.
    r"\shoveleft": "#1", r"\shoveright": "#1", r"\vcenter": "{#1}", r"\lefteqn": "#1", r"\skew": "#1#0",
    r"\leftroot": "#1#0", r"\uproot": "#1#0", r"\require": "#1#0", r"\vspace": "#1#0",
}  # fmt: skip
_FUNCTIONS = """tr Tr rank erf sgn sech csch arcsec arccsc arccot arcsinh arccosh arctanh
    arcctg arctg ch cosec cotg ctg cth sh tg th"""
_IGNORED = r"""\relax \allowbreak \nobreak \protect \hfil \qedhere \/ \- \tiny \Tiny
    \scriptsize \footnotesize \small \normalsize \large \Large \LARGE \huge \Huge \smallskip \medskip \bigskip"""
# A soft hyphen, joiners, and the selectors of an emoji's look.
_INVISIBLE = "\xad\u200c\u200d\u2060\ufe0e\ufe0f\ufeff"
_PASTED = {
    "′": "'", "″": "''", "‴": "'''", "’": "'", "–": "-", "—": "-", "‐": "-", "·": r"\cdot", "•": r"\bullet",
    "°": r"{^\circ}", "∆": r"\Delta", "Ω": r"\Omega", "∶": ":", "ο": "o", "⊥": r"\perp", "\u200b": "", "\u2061": "",
    "\u2062": "", "½": r"\tfrac{1}{2}", "¼": r"\tfrac{1}{4}", "¾": r"\tfrac{3}{4}", "ℎ": "h", "µ": r"\mu",
}  # fmt: skip
# By a word of Unicode's name for the letter; the first that fits.
_ALPHABETS = {
    "DOUBLE-STRUCK": r"\mathbb", "SCRIPT": r"\mathcal", "FRAKTUR": r"\mathfrak", "BLACK-LETTER": r"\mathfrak",
    "SANS-SERIF": r"\mathsf", "MONOSPACE": r"\mathtt", "BOLD ITALIC": r"\bm", "BOLD": r"\mathbf", "ITALIC": "",
}  # fmt: skip
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ"
_LOWERED = "₀₁₂₃₄₅₆₇₈₉₊₋"
_ONLY_SPACING = re.compile(
    r"(?:\\(?:[a-z]*(?:skip|skipamount|break|penalty)|vspace|kern|jot|relax|nointerlineskip)(?![A-Za-z])"
    r"|pt|em|ex|mm|cm|in|bp|pc|plus|minus|[-+*.,\d\s{}\[\]])*+"
)
_CLOSING = {"(": ")", "[": "]", "|": "|"}


def _template(text: str) -> Expander:
    """A template that ends in #0 only consumes the arguments after its first."""
    count = max(map(int, re.findall(r"(?<!\\)#(\d)", text)), default=0)
    kept = text.removesuffix(f"#{count}#0")
    return lambda stream: filled(kept, *(stream.argument() for _ in range(count)))


def _derivative(sign: str) -> Expander:
    """\\dv{x}, \\dv{y}{x}, \\dv[2]{y}{x}, \\pdv{u}{x}{t}; with a star, on one line."""

    def expand(stream: Stream) -> list[str]:
        is_flat = stream.accept("*")
        order = stream.optional()
        arguments = [stream.argument()]
        while len(arguments) < (3 if sign == r"\partial" and not order else 2) and stream.after_spaces == "{":
            arguments.append(stream.argument())
        function, *variables = arguments if len(arguments) > 1 else [[], *arguments]
        power = filled("^{#1}", order) if order else []
        top = filled(f"{sign}#1#2", filled("^{2}") if len(variables) == 2 else power, function)
        bottom = filled(r"\,".join(f"{sign}#{index + 2}" for index in range(len(variables))) + "#1", power, *variables)
        return filled("#1/#2" if is_flat else r"\frac{#1}{#2}", top, bottom)

    return expand


def _differential(stream: Stream) -> list[str]:
    order = stream.optional()
    sign = filled(r"\mathrm{d}^{#1}", order) if order else filled(r"\mathrm{d}")
    return filled(r"\mathop{}\!#1", sign)


def _evaluated(stream: Stream) -> list[str]:
    if stream.after_spaces in ("(", "["):
        stream.drop_spaces()
        return filled(r"\left#1#2\right|", [stream.drop()], stream.until("|"))
    return filled(r"\left.#1\right|", stream.argument())


def _quantity(stream: Stream) -> list[str]:
    """siunitx's \\qty{3}{m}, or physics' \\qty(...), whose fences grow."""
    if stream.after_spaces in _CLOSING:
        stream.drop_spaces()
        opening = stream.drop()
        closing = _CLOSING[opening]
        content = stream.until(closing, "{" if opening == closing else opening)
        if not (opening == "[" and stream.after_spaces == "{"):
            return filled(rf"\left{opening}#1\right{closing}", content)
        stream.push(["[", *content, "]"])
        return quantities.quantity(stream)
    first = stream.argument()
    if stream.after_spaces != "{":
        return filled(r"\left\{#1\right\}", first)
    stream.push(["{", *first, "}"])
    return quantities.quantity(stream)


def _page_break_hint(stream: Stream) -> list[str]:
    stream.optional()
    return []


def _between_rows(stream: Stream) -> list[str]:
    """Spacing is passed over, but words must not be lost."""
    if not _ONLY_SPACING.fullmatch(stream.word()):
        raise stream.error(r"\noalign can hold only spacing.", r"Use \intertext for words, or \hline for a rule.")
    return []


def _root(stream: Stream) -> list[str]:
    return filled(r"\sqrt[#1]", stream.until(r"\of"))


def _shifted(direction: str) -> Expander:
    def expand(stream: Stream) -> list[str]:
        found = stream.matching(LENGTH)
        amount = list(found[0].strip()) if found else stream.argument()
        if direction == "-":
            amount = amount[1:] if amount[:1] == ["-"] else ["-", *amount]
        box = stream.argument()
        if box in ([r"\hbox"], [r"\mbox"]):
            return filled(r"\raisebox{#1}", amount)
        return filled(r"\raisebox{#1}{$#2$}", amount, box)

    return expand


def _moved_sideways(stream: Stream) -> list[str]:
    """The box stays where we would set it."""
    if not stream.matching(LENGTH):
        stream.argument()
    return []


def _pasted_script(sign: str, first: str, alphabet: str) -> Expander:
    def expand(stream: Stream) -> list[str]:
        text = first
        while stream.upcoming and stream.upcoming in alphabet:
            text += stream.drop()
        return [sign, "{", *unicodedata.normalize("NFKC", text), "}"]

    return expand


def respelt(token: str) -> list[str] | None:
    """Plain LaTeX for a pasted character or a rare command. None if it has no other spelling."""
    if token.startswith("\\"):
        character = rare_character(token)
        return _literal(character) if character else None
    if unarmour(token) != token:
        return _literal(unarmour(token))
    if token in _PASTED:
        return filled(_PASTED[token])
    if token in SPELLINGS:
        return [SPELLINGS[token]]
    name = unicodedata.name(token, "")
    plain = unicodedata.normalize("NFKC", token)
    if unicodedata.decomposition(token).startswith("<font>"):
        command = next((command for word, command in _ALPHABETS.items() if word in name), "")
        return filled(command + "{#1}", [plain])
    if token.isalpha() or unicodedata.category(token) in ("Sc", "Pi", "Pf"):
        return filled(r"\text{#1}", [token])
    return None


def _literal(character: str) -> list[str]:
    """A character that is meant as itself, whatever LaTeX makes of it."""
    if character in "%$&#_{}":
        return [f"\\{character}"]
    spellings = {"\\": r"\backslash", "^": r"\text{^}", "~": r"\sim"}
    return filled(spellings[character]) if character in spellings else [character]


def _dotted_cells(stream: Stream) -> list[str]:
    """No cell spans columns here, so each has dots of its own."""
    stream.optional()
    count = stream.word()
    if not re.fullmatch(r"[1-9]\d?", count):
        raise stream.error(r"\hdotsfor needs its number of columns.", r"Write, say, \hdotsfor{3}.")
    return filled("&".join([r"\ldots"] * int(count)))


_SHARED: dict[str, Expander] = {**DEFINERS, **dict.fromkeys([*_IGNORED.split(), *_INVISIBLE], _template(""))}
SHORTHANDS: dict[str, Expander] = {
    **_SHARED,
    **quantities.SHORTHANDS,
    **{name: _template(text) for name, text in _TEMPLATES.items()},
    **{f"\\{name}": _template(rf"\operatorname{{{name}}}") for name in _FUNCTIONS.split()},
    **{character: _pasted_script("^", character, _RAISED) for character in _RAISED},
    **{character: _pasted_script("_", character, _LOWERED) for character in _LOWERED},
    **dict.fromkeys((r"\dv", r"\odv", r"\derivative"), _derivative(r"\mathrm{d}")),
    **dict.fromkeys((r"\pdv", r"\partialderivative"), _derivative(r"\partial")),
    r"\dd": _differential,
    r"\eval": _evaluated,
    r"\abs": paired(["|"], ["|"]),
    r"\norm": paired([r"\|"], [r"\|"]),
    r"\qty": _quantity,
    r"\root": _root,
    r"\noalign": _between_rows,
    r"\displaybreak": _page_break_hint,
    r"\allowdisplaybreaks": _page_break_hint,
    r"\hdotsfor": _dotted_cells,
    **dict.fromkeys((r"\moveleft", r"\moveright"), _moved_sideways),
    r"\Space": _template(r"\hspace{#1}#3#0"),
    r"\raise": _shifted("+"),
    r"\lower": _shifted("-"),
}
# Among words.
TEXT_SHORTHANDS: dict[str, Expander] = {
    **_SHARED,
    r"\ensuremath": _template("$#1$"),
    r"\textsuperscript": _template(r"$^{\text{#1}}$"),
    r"\textsubscript": _template(r"$_{\text{#1}}$"),
    r"\hbox": _template(r"\mbox"),
    r"\textsc": _template(r"\text"),
    "\\\\": _template(" "),
}
