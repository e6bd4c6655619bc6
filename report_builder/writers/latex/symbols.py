"""Characters that LaTeX does not know in text, and the commands of amssymb and the kernel that draw them."""

_COMMANDS = """
α alpha  β beta  γ gamma  δ delta  ε varepsilon  ϵ epsilon  ζ zeta  η eta  θ theta  ϑ vartheta  ι iota  κ kappa
ϰ varkappa  λ lambda  μ mu  ν nu  ξ xi  π pi  ϖ varpi  ρ rho  ϱ varrho  σ sigma  ς varsigma  τ tau  υ upsilon
φ varphi  ϕ phi  χ chi  ψ psi  ω omega  ϝ digamma  Γ Gamma  Δ Delta  ∆ Delta  Θ Theta  Λ Lambda  Ξ Xi  Π Pi
Σ Sigma  Υ Upsilon  Φ Phi  Ψ Psi  Ω Omega

≤ le  ≥ ge  ⩽ leqslant  ⩾ geqslant  ≦ leqq  ≧ geqq  ≠ ne  ≈ approx  ≡ equiv  ∼ sim  ≃ simeq  ≅ cong  ∝ propto
≪ ll  ≫ gg  ≲ lesssim  ≳ gtrsim  ≮ nless  ≯ ngtr  ≰ nleq  ≱ ngeq  ≐ doteq  ≜ triangleq  ≍ asymp  ≺ prec  ≻ succ
∈ in  ∉ notin  ∋ ni  ⊂ subset  ⊃ supset  ⊆ subseteq  ⊇ supseteq  ⊊ subsetneq  ⊈ nsubseteq  ∣ mid  ∤ nmid
∥ parallel  ⊥ perp  ⟂ perp  ⊤ top  ⊢ vdash  ⊨ models  ∴ therefore  ∵ because

± pm  ∓ mp  × times  ÷ div  · cdot  ⋅ cdot  ∙ bullet  ∘ circ  ∗ ast  ⋆ star  ∩ cap  ∪ cup  ∖ setminus  ∧ wedge
∨ vee  ¬ neg  ⊕ oplus  ⊖ ominus  ⊗ otimes  ⊙ odot  ∑ sum  ∏ prod  ∫ int  ∬ iint  ∭ iiint  ∮ oint  √ surd

∞ infty  ∂ partial  ∇ nabla  ∀ forall  ∃ exists  ∄ nexists  ∅ emptyset  ∠ angle  ℓ ell  ℏ hbar  ℜ Re  ℑ Im  ℘ wp
ℵ aleph  … ldots  ⋯ cdots  ⋮ vdots  ⋱ ddots  ⟨ langle  ⟩ rangle  ⌊ lfloor  ⌋ rfloor  ⌈ lceil  ⌉ rceil  ‖ Vert

→ to  ← leftarrow  ↑ uparrow  ↓ downarrow  ↔ leftrightarrow  ↕ updownarrow  ↗ nearrow  ↘ searrow  ↙ swarrow
↖ nwarrow  ↦ mapsto  ↪ hookrightarrow  ⇒ Rightarrow  ⇐ Leftarrow  ⇔ Leftrightarrow  ⇑ Uparrow  ⇓ Downarrow
⟶ longrightarrow  ⟵ longleftarrow  ⟷ longleftrightarrow  ⟹ Longrightarrow  ⟸ Longleftarrow
⟺ Longleftrightarrow  ⇌ rightleftharpoons  ⇄ rightleftarrows  ↺ circlearrowleft  ↻ circlearrowright

✓ checkmark  ✔ checkmark  ✗ times  ✘ times  □ square  ☐ square  ☒ boxtimes  ■ blacksquare  ∎ blacksquare
● bullet  ○ circ  △ triangle  ▲ blacktriangle  ▽ triangledown  ▼ blacktriangledown  ▶ blacktriangleright
◀ blacktriangleleft  ◊ lozenge  ◇ lozenge  ◆ blacklozenge  ★ bigstar  ♠ spadesuit  ♣ clubsuit  ♡ heartsuit
♢ diamondsuit  ♭ flat  ♮ natural  ♯ sharp
"""
_WORDS = _COMMANDS.split()
# These Greek capitals have no command, because they look like Latin ones.
_LIKE_LATIN = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True))

# For mathematics.
SYMBOLS = {
    **{character: "\\" + name for character, name in zip(_WORDS[::2], _WORDS[1::2], strict=True)},
    **{greek: rf"\mathrm{{{latin}}}" for greek, latin in _LIKE_LATIN.items()},
    "ο": "o",
    "µ": r"\mu",
    "−": "-",
    "∕": "/",
    "∶": ":",
    "≔": ":=",
    "≢": r"\not\equiv",
    "°": r"{}^\circ",
    "′": "{}'",
    "″": "{}''",
    "‴": "{}'''",
}
