"""Any text as LaTeX source that prints it, and does nothing else."""

import re
import unicodedata

# pdfLaTeX has no glyph for most of Unicode; XeLaTeX and LuaLaTeX may.
FALLBACK_MACRO = r"\providecommand\unicodechar[2]{\ifdefined\Umathcode#2\else[U+#1]\fi}"

_SPECIAL = {
    **{character: "\\" + character for character in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "`": r"\textasciigrave{}",
    "⋰": r"\reflectbox{$\ddots$}",
    "\u00a0": "~",
    "\u2009": r"\,",
    "\u202f": r"\,",
}
_COMMANDS = """≤leq ≥geq ≠neq ∞infty →to ←gets ↔leftrightarrow ⇒Rightarrow ⇐Leftarrow ⇔Leftrightarrow ↦mapsto
    ↑uparrow ↓downarrow ∩cap ∪cup ⊆subseteq ⊂subset ⊇supseteq ⊃supset ∈in ∉notin ∅emptyset ∖setminus √surd
    ✓surd ⌊lfloor ⌋rfloor ⌈lceil ⌉rceil ⟨langle ⟩rangle ℓell ≈approx ≅cong ≡equiv ∼sim ∑sum ∏prod ∂partial
    ∀forall ∃exists ¬neg ∧wedge ∨vee ⊕oplus ⊗otimes ×times ±pm ·cdot ⋅cdot ∘circ ∗ast ⊥bot ⊤top ⋯cdots ⋮vdots
    ⋱ddots"""
_SIGNS = {word[0]: "\\" + word[1:] for word in _COMMANDS.split()} | {"−": "-", "′": "'"}
_GREEK_CAPITALS_LIKE_LATIN = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))
_MISSING_FROM_T1 = "ĦħĸĿŀŉŦŧſ"
_PUNCTUATION = "–—‘’“”„…•†‡€"
_MATHEMATICS = re.compile(r"(\$[^$]+\$)")
_LIGATURE = re.compile(r"([-',])(?=\1)")


def tex_text(text: str, mathematics: bool = False) -> str:
    """With `mathematics`, what stands between dollar signs is passed on as it is."""
    parts = _MATHEMATICS.split(text) if mathematics else [text]
    return "".join(part if index % 2 else _plain(part) for index, part in enumerate(parts))


def _plain(text: str) -> str:
    return _LIGATURE.sub(r"\1{}", "".join(map(_character, unicodedata.normalize("NFC", text))))


def _character(character: str) -> str:
    if character in _SPECIAL:
        return _SPECIAL[character]
    if character in _SIGNS:
        return f"${_SIGNS[character]}$"
    if character in _GREEK_CAPITALS_LIKE_LATIN:
        return _GREEK_CAPITALS_LIKE_LATIN[character]
    if (ord(character) < 0x180 and character not in _MISSING_FROM_T1) or character in _PUNCTUATION:
        return character
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, "")):
        name = greek[2].lower().replace("lamda", "lambda")
        if "Α" <= character <= "ω":
            return f"$\\{name.capitalize() if greek[1] == 'CAPITAL' else name}$"
    kind = unicodedata.decomposition(character).partition(" ")[0]
    if kind in ("<sub>", "<super>"):
        command = "textsubscript" if kind == "<sub>" else "textsuperscript"
        return f"\\{command}{{{_plain(unicodedata.normalize('NFKC', character))}}}"
    return f"\\unicodechar{{{ord(character):04X}}}{{{character}}}"
