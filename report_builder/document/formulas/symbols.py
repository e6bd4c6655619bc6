"""The symbols of LaTeX, amsmath and amssymb: the character of each, and TeX's class for it, which sets its spacing."""

import unicodedata
from functools import cache
from typing import Literal

Atom = Literal["ordinary", "operator", "binary", "relation", "open", "close", "comma", "inner"]

# Each name is followed by its character. Of two names for one character, the first is the one that we write.
_NAMES: dict[Atom, str] = {
    "ordinary": r"""alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ vartheta ϑ iota ι kappa κ
        varkappa ϰ lambda λ mu μ nu ν xi ξ pi π varpi ϖ rho ρ varrho ϱ sigma σ varsigma ς tau τ upsilon υ phi ϕ varphi φ
        chi χ psi ψ omega ω digamma ϝ Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω
        varGamma 𝛤 varDelta 𝛥 varTheta 𝛩 varLambda 𝛬 varXi 𝛯 varPi 𝛱 varSigma 𝛴 varUpsilon 𝛶 varPhi 𝛷 varPsi 𝛹
        varOmega 𝛺 infty ∞ partial ∂ nabla ∇ ell ℓ hbar ℏ hslash ℏ imath ı jmath ȷ Re ℜ Im ℑ wp ℘ aleph ℵ beth ℶ gimel ℷ
        daleth ℸ eth ð mho ℧ Finv Ⅎ Game ⅁ complement ∁ forall ∀ exists ∃ nexists ∄ neg ¬ lnot ¬ emptyset ∅ varnothing ∅
        top ⊤ bot ⊥ angle ∠ measuredangle ∡ sphericalangle ∢ triangle △ triangledown ▽ square □ Box □ blacksquare ■
        lozenge ◊ Diamond ◊ blacklozenge ⧫ blacktriangle ▲ blacktriangledown ▼ bigstar ★ checkmark ✓ maltese ✠ prime ′
        backprime ‵ surd √ flat ♭ natural ♮ sharp ♯ clubsuit ♣ diamondsuit ♢ heartsuit ♡ spadesuit ♠ vdots ⋮ backslash \
        vert | | ‖ Vert ‖ % % $ $ # # & & _ _ S § P ¶ pounds £ yen ¥ circledR ® circledS Ⓢ diagup ╱ diagdown ╲""",
    "binary": r"""pm ± mp ∓ times × div ÷ cdot ⋅ centerdot ⋅ ast ∗ star ⋆ circ ∘ bullet ∙ cap ∩ cup ∪ uplus ⊎ sqcap ⊓
        sqcup ⊔ vee ∨ lor ∨ wedge ∧ land ∧ setminus ∖ smallsetminus ∖ wr ≀ diamond ⋄ oplus ⊕ ominus ⊖ otimes ⊗ oslash ⊘
        odot ⊙ bigcirc ◯ dagger † ddagger ‡ amalg ⨿ bigtriangleup △ bigtriangledown ▽ triangleleft ◃ triangleright ▹
        lhd ⊲ rhd ⊳ unlhd ⊴ unrhd ⊵ dotplus ∔ ltimes ⋉ rtimes ⋊ boxplus ⊞ boxminus ⊟ boxtimes ⊠ boxdot ⊡ circledast ⊛
        circledcirc ⊚ circleddash ⊝ intercal ⊺ barwedge ⊼ veebar ⊻ Cap ⋒ Cup ⋓ curlyvee ⋎ curlywedge ⋏
        divideontimes ⋇ leftthreetimes ⋋ rightthreetimes ⋌""",
    "relation": r"""le ≤ leq ≤ ge ≥ geq ≥ ne ≠ neq ≠ leqslant ⩽ geqslant ⩾ leqq ≦ geqq ≧ ll ≪ gg ≫ lll ⋘ ggg ⋙ equiv ≡
        approx ≈ thickapprox ≈ approxeq ≊ sim ∼ thicksim ∼ simeq ≃ cong ≅ asymp ≍ doteq ≐ propto ∝ varpropto ∝ prec ≺
        succ ≻ preceq ⪯ succeq ⪰ lesssim ≲ gtrsim ≳ lessapprox ⪅ gtrapprox ⪆ lessgtr ≶ gtrless ≷ lesseqgtr ⋚ gtreqless ⋛
        nless ≮ ngtr ≯ nleq ≰ ngeq ≱ lneq ⪇ gneq ⪈ lneqq ≨ gneqq ≩ nsim ≁ ncong ≇ triangleq ≜ coloneqq ≔ eqqcolon ≕
        circeq ≗ eqsim ≂ backsim ∽ fallingdotseq ≒ risingdotseq ≓ doteqdot ≑ in ∈ notin ∉ ni ∋ owns ∋ subset ⊂ supset ⊃
        subseteq ⊆ supseteq ⊇ subsetneq ⊊ supsetneq ⊋ subseteqq ⫅ supseteqq ⫆ nsubseteq ⊈ nsupseteq ⊉ Subset ⋐ Supset ⋑
        sqsubset ⊏ sqsupset ⊐ sqsubseteq ⊑ sqsupseteq ⊒ mid ∣ nmid ∤ parallel ∥ nparallel ∦ perp ⟂ vdash ⊢ dashv ⊣
        models ⊨ vDash ⊨ Vdash ⊩ smile ⌣ frown ⌢ bowtie ⋈ pitchfork ⋔ therefore ∴ because ∵ trianglelefteq ⊴
        trianglerighteq ⊵ vartriangleleft ⊲ vartriangleright ⊳ blacktriangleleft ◀ blacktriangleright ▶
        to → rightarrow →
        leftarrow ← gets ← leftrightarrow ↔ Rightarrow ⇒ Leftarrow ⇐ Leftrightarrow ⇔ longrightarrow ⟶ longleftarrow ⟵
        longleftrightarrow ⟷ Longrightarrow ⟹ Longleftarrow ⟸ Longleftrightarrow ⟺ implies ⟹ impliedby ⟸ iff ⟺ mapsto ↦
        longmapsto ⟼ uparrow ↑ downarrow ↓ updownarrow ↕ Uparrow ⇑ Downarrow ⇓ Updownarrow ⇕ nearrow ↗ searrow ↘
        swarrow ↙ nwarrow ↖ hookrightarrow ↪ hookleftarrow ↩ rightharpoonup ⇀ rightharpoondown ⇁ leftharpoonup ↼
        leftharpoondown ↽ rightleftharpoons ⇌ leftrightharpoons ⇋ rightleftarrows ⇄ leftrightarrows ⇆ rightrightarrows ⇉
        leftleftarrows ⇇ upuparrows ⇈ downdownarrows ⇊ twoheadrightarrow ↠ twoheadleftarrow ↞ rightarrowtail ↣
        rightsquigarrow ⇝ leadsto ⇝ leftrightsquigarrow ↭ nrightarrow ↛ nleftarrow ↚ nRightarrow ⇏ nLeftarrow ⇍
        nleftrightarrow ↮ nLeftrightarrow ⇎ circlearrowleft ↺ circlearrowright ↻ curvearrowleft ↶ curvearrowright ↷
        dashrightarrow ⇢ dashleftarrow ⇠ upharpoonright ↾ restriction ↾ Rrightarrow ⇛ Lleftarrow ⇚""",
    "open": r"{ { lbrace { lbrack [ langle ⟨ lfloor ⌊ lceil ⌈ lvert | lVert ‖ ulcorner ⌜ llcorner ⌞",
    "close": r"} } rbrace } rbrack ] rangle ⟩ rfloor ⌋ rceil ⌉ rvert | rVert ‖ urcorner ⌝ lrcorner ⌟",
    "comma": "colon : ldotp . cdotp ⋅",
    "inner": "ldots … dots … dotsc … dotso … cdots ⋯ dotsb ⋯ dotsm ⋯ dotsi ⋯ ddots ⋱",
    "operator": """sum ∑ prod ∏ coprod ∐ bigcup ⋃ bigcap ⋂ bigvee ⋁ bigwedge ⋀ bigoplus ⨁ bigotimes ⨂ bigodot ⨀
        biguplus ⨄ bigsqcup ⨆ int ∫ intop ∫ smallint ∫ iint ∬ iiint ∭ iiiint ⨌ oint ∮""",
}
_KEYBOARD: dict[Atom, str] = {
    "ordinary": '|/.@"`',
    "binary": "+-*",
    "relation": "=<>:",
    "open": "([",
    "close": ")]!?",
    "comma": ",;",
}
_TYPOGRAPHIC = {"-": "−", "*": "∗", '"': "”", "`": "‘"}

INTEGRALS = "∫∬∭⨌∮∯∰∱∲∳"
DELIMITERS = "()[]{}⟨⟩⌊⌋⌈⌉|‖/\\↑↓↕⇑⇓⇕⟦⟧⌜⌝⌞⌟⟮⟯"
_FUNCTIONS = "arccos arcsin arctan arg cos cosh cot coth csc deg dim exp hom ker lg ln log sec sin sinh tan tanh"
FUNCTIONS = {f"\\{name}": name for name in _FUNCTIONS.split()}
# In a display, their subscripts go below them.
LIMIT_FUNCTIONS = {f"\\{name}": name for name in ("det", "gcd", "inf", "lim", "max", "min", "Pr", "sup")} | {
    r"\liminf": "lim\u2009inf",
    r"\limsup": "lim\u2009sup",
    r"\injlim": "inj\u2009lim",
    r"\projlim": "proj\u2009lim",
}


def _table() -> dict[str, tuple[str, Atom]]:
    table = {key: (_TYPOGRAPHIC.get(key, key), atom) for atom, keys in _KEYBOARD.items() for key in keys}
    for atom, text in _NAMES.items():
        words = text.split()
        table |= {f"\\{name}": (character, atom) for name, character in zip(words[::2], words[1::2], strict=True)}
    return table


SYMBOLS = _table()
# What to write for a character that was pasted in.
SPELLINGS = {character: name for name, (character, _) in reversed(SYMBOLS.items()) if not character.isascii()}


def rare_character(command: str) -> str:
    """The character for a command of some other package, or else nothing."""
    # Reading its table of thousands takes longer than a page of formulas does.
    from latex2mathml.symbols_parser import convert_symbol

    code = convert_symbol(command)
    character = chr(int(code, 16)) if code else ""
    return "" if character and unicodedata.category(character).startswith("M") else character


def atom_of_rare(character: str) -> Atom:
    category = unicodedata.category(character)
    if character in INTEGRALS or unicodedata.name(character, "").startswith("N-ARY"):
        return "operator"
    classes: dict[str, Atom] = {"Ps": "open", "Pe": "close", "Sm": "relation"}
    return classes.get(category, "ordinary")


@cache
def styled(character: str, font: str) -> str:
    """Unicode's letter or digit in a `font` such as 'bold italic'. Browsers have no other way to choose one."""
    name = unicodedata.name(character, "")
    for word in ("LATIN ", "GREEK ", "LETTER ", "LUNATE "):
        name = name.replace(word, "")
    if (character, font) == ("h", "italic"):
        return "ℎ"
    # The commonest letters were in Unicode before the alphabets were.
    style = font.upper()
    candidates = [f"MATHEMATICAL {style} {name}", f"{style.replace('FRAKTUR', 'BLACK-LETTER')} {name}"]
    if "BOLD" in style:
        candidates.append(f"MATHEMATICAL BOLD {name}")
    for candidate in candidates:
        try:
            return unicodedata.lookup(candidate)
        except KeyError:
            continue
    return character
