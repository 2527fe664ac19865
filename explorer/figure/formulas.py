"""Which parts of a text are formulas. A formula is TeX made only of the commands listed here.

Whatever passes `checked` compiles, and does nothing but print, so TikZ may take it from any file.
"""

import re
from collections.abc import Iterator

from explorer.figure.backends.tex_text import tex_text

LONGEST_FORMULA = 300
DEEPEST_FORMULA = 12

_GREEK = """alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi
    varpi rho varrho sigma varsigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma
    Upsilon Phi Psi Omega"""
_DOTS = "dots ldots cdots vdots ddots"
_DELIMITERS = "{ } | lfloor rfloor lceil rceil langle rangle vert Vert lvert rvert"
_SIGNS = """ell infty emptyset varnothing partial nabla aleph prime forall exists neg lnot top bot angle
    triangle square Box blacksquare checkmark surd dagger ddagger star ast circ bullet diamond cdot times
    div pm mp oplus ominus otimes odot boxtimes cap cup sqcup uplus setminus backslash wedge vee land lor le
    leq ge geq leqslant geqslant ne neq ll gg prec succ preceq succeq sim simeq nsim approx cong equiv
    propto mid nmid parallel perp in notin ni subset subseteq subsetneq nsubseteq supset supseteq to gets
    mapsto rightarrow leftarrow leftrightarrow Rightarrow Leftarrow Leftrightarrow longrightarrow
    hookrightarrow uparrow downarrow nearrow searrow swarrow nwarrow sum prod int bigcup bigcap bigoplus
    bigvee bigwedge min max inf sup lim deg dim det gcd ker log ln lg exp sin cos tan quad qquad , ; : ! # %
    & _ iff implies colon bmod Pr arg rightsquigarrow longleftarrow longleftrightarrow longmapsto
    Longrightarrow Longleftrightarrow twoheadrightarrow ncong nleq ngeq nless ngtr nexists supsetneq
    bigsqcup triangleleft triangleright bigtriangleup vdash models asymp lesssim gtrsim lozenge blacklozenge
    blacktriangle bigstar ltimes rtimes wr sqsubseteq"""
_OF_ONE = """bar hat tilde vec dot ddot check widehat widetilde overline underline overrightarrow sqrt
    mathrm mathit mathbf mathsf mathtt mathcal mathbb mathfrak boldsymbol"""
ARGUMENTS = {
    f"\\{name}": count
    for count, names in enumerate((f"{_GREEK} {_DOTS} {_DELIMITERS} {_SIGNS}", _OF_ONE, "frac binom"))
    for name in names.split()
}
# Other commands may stand for several things, and so need braces to be an argument.
_SINGLE_SIGNS = f"{_GREEK} ell infty emptyset prime ast star circ bullet dagger top bot perp pm times".split()
# The typesetter cannot strike out a sign, so it gets the one that is struck out already.
_NEGATED = {"=": "\\neq", "<": "\\nless", ">": "\\ngtr", "\\in": "\\notin"} | {
    f"\\{name}": f"\\n{name}" for name in ("cong", "sim", "mid", "leq", "geq", "subseteq", "exists")
}
_STRETCHING = {*"()[]|.", *(f"\\{name}" for name in _DELIMITERS.split())}

_TOKEN = re.compile(r"\\(?:text|operatorname)\{[A-Za-z0-9 .,:;()-]+\}|\\[A-Za-z]+|\\.|\S")
_CHARACTER = re.compile(r"[A-Za-z0-9+\-*/=<>()\[\]|.,:;!?]")
_LETTER = rf"[A-Za-zΑ-ω]|\\(?:{'|'.join(_GREEK.split())})(?![A-Za-z])"
_INDEX = rf"[0-9]+|{_LETTER}|[*+-]|\{{[^{{}}]*\}}"
MARKED = r"\$[^$]+\$(?![0-9])"  # "$5 and $6" are prices
_FORMULA = re.compile(
    rf"(?P<marked>{MARKED})"
    rf"|(?<![\w\\'’.$])(?:(?:{_LETTER})(?:'|[_^](?:{_INDEX}))+)+(?![\w'^{{$])"
    rf"|^(?:{_LETTER}|\\(?:{'|'.join(_DOTS.split())}))$"
)
_SCRIPTS = {
    "_": dict(zip("0123456789+-()aehijklmnoprstuvx", "₀₁₂₃₄₅₆₇₈₉₊₋₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ", strict=True)),
    "^": dict(zip("0123456789+-()*ijkn", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾*ⁱʲᵏⁿ", strict=True)),
}
_CHARACTERS = {tex_text(sign).strip("$"): sign for sign in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩℓ∞"}


def pieces(text: str) -> Iterator[tuple[str, str | None]]:
    """The text's stretches as typed, each with its TeX if it may be a formula.

    That is what stands between dollar signs, a letter with primes or indices, and a text of one letter.
    """
    end = 0
    for found in _FORMULA.finditer(text):
        yield text[end : found.start()], None
        # Whoever types v_10 without dollar signs means both digits.
        tex = found[0][1:-1] if found["marked"] else re.sub(r"([_^])([0-9]{2,})", r"\1{\2}", found[0])
        yield found[0], re.sub(r"[^\x00-\x7f]", _spelt_out, tex).strip()
        end = found.end()
    yield text[end:], None


def in_unicode(text: str) -> str:
    """For plain text: $v_2$ as v₂. A formula for which Unicode lacks a character stays as typed."""
    return "".join((tex and _unicode(tex)) or typed for typed, tex in pieces(text))


def _unicode(tex: str) -> str | None:
    def script(found: re.Match[str]) -> str:
        table = _SCRIPTS[found[1]]
        return "".join(map(table.__getitem__, found[2])) if set(found[2]) <= table.keys() else found[0]

    plain = re.sub(r"(\\[A-Za-z]+) ", lambda found: _CHARACTERS.get(found[1], found[0]), checked(tex) or "")
    plain = re.sub(r"([_^])\{([^{}]*)\}", script, plain).replace("'", "′")
    return None if re.search(r"[\\_^{}]", plain) else plain


def _spelt_out(character: re.Match[str]) -> str:
    tex = tex_text(character[0])
    return f"{tex[1:-1]} " if tex.startswith("$") else tex if len(tex) == 1 else character[0]


def checked(tex: str) -> str | None:
    """The formula with every argument in braces, or None if it is faulty or has an unknown command."""
    if len(tex) > LONGEST_FORMULA or not tex.isascii():
        return None
    try:
        return _sequence(["", *reversed(_TOKEN.findall(tex))], "", 0) or None
    except ValueError:
        return None


def _sequence(tokens: list[str], closing: str, depth: int) -> str:
    """Takes tokens from the end of the list, up to and including the closing one."""
    parts: list[str] = []
    scripts = ""  # those that the last atom has
    while (token := tokens[-1]) != closing:
        if token in ("_", "^", "'"):
            # TeX takes primes for the start of a superscript.
            if (token != "'" and token in scripts) or (token != "_" and re.search(r"\^|'_", scripts)):
                raise ValueError(token)
            scripts += tokens.pop()
            parts += [
                "" if parts else "{}",
                token if token == "'" else token + _argument(tokens, depth, is_script=True),
            ]
        else:
            scripts = ""
            parts.append(_atom(tokens, depth))
    tokens.pop()
    return "".join(parts)


def _argument(tokens: list[str], depth: int, is_script: bool = False) -> str:
    is_font = is_script and tokens[-1].startswith(("\\math", "\\text{"))
    if tokens[-1].startswith("\\") and tokens[-1][1:] not in _SINGLE_SIGNS and not is_font:
        raise ValueError(tokens[-1])
    atom = _atom(tokens, depth + 1)
    return atom if atom.startswith("{") else f"{{{atom}}}"


def _atom(tokens: list[str], depth: int) -> str:
    token = tokens.pop()
    if depth > DEEPEST_FORMULA:
        raise ValueError(token)
    if token == "{":
        return f"{{{_sequence(tokens, '}', depth + 1)}}}"
    if token == "\\not" and tokens[-1] in _NEGATED:
        return _NEGATED[tokens.pop()] + " "
    if token == "\\left" and tokens[-1] in _STRETCHING:
        inside = f"\\left{tokens.pop()} " + _sequence(tokens, "\\right", depth + 1)
        if tokens[-1] in _STRETCHING:
            return f"{inside}\\right{tokens.pop()} "
    elif token in ARGUMENTS and (token, tokens[-1]) != ("\\sqrt", "["):
        return token + ("".join(_argument(tokens, depth) for _ in range(ARGUMENTS[token])) or " ")
    elif _CHARACTER.fullmatch(token) or token == "\\ " or token.startswith(("\\text{", "\\operatorname{")):
        return token
    raise ValueError(token)
