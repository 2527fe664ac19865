import random
import xml.etree.ElementTree as ElementTree
from dataclasses import replace

import numpy as np
import pytest

from explorer.explain.planar import walk_through
from explorer.figure import formulas, maths
from explorer.figure.backends import tex_text
from explorer.figure.export import DEFAULTS, PLAIN, figure_bytes
from explorer.figure.marks import Picture, Rings, Tone
from explorer.figure.page import POINTS_PER_MM, FigureOptions, compose
from explorer.figure.slides import slides
from explorer.figure.text import font_width
from explorer.model import style
from explorer.model.annotations import FigureStyle, FreeText, region
from explorer.model.document import Document
from explorer.model.graph import Graph
from explorer.runtime.progress import UNWATCHED
from tests.figure.test_export import needs_tex, run
from tests.formats.reading import FILES, read


def line(text, on=True):
    return maths.user_line(text, font_width, on, False)


def everywhere(text, **settings):
    """An edge with this text as a name, a label, an edge's label, a region's title and a free text."""
    columns = {
        style.POSITION: np.array([[0.0, 0], [3, 0]]),
        style.LABEL: np.array([None, text], object),
        style.EDGE_LABEL: np.array([text], object),
        region(text): np.array([True, False]),
    }
    graph = Graph.from_pairs(2, [(0, 1)], [text, "b"])
    return Document(graph, columns, texts=(FreeText(text, (1.5, 2)),), **settings)


def written(document, kind, **options):
    return b"".join(figure_bytes(document, PLAIN, kind, FigureOptions(**options))).decode()


@pytest.mark.parametrize(
    ("text", "typeset"),
    [
        ("v_1", ["$v_1$"]),
        ("v_10", ["$v_{10}$"]),
        ("x'", ["$x'$"]),
        ("u^*", ["$u^*$"]),
        ("a", ["$a$"]),
        ("α_i", [r"$\alpha _i$"]),
        (r"$G \not\cong H \iff x$", [r"$G \not\cong H \iff x$"]),
        (r"from $\alpha_i$ to w_{i+1}", [r"$\alpha_i$", "$w_{i+1}$"]),
        *((text, []) for text in ("node_1", "O'Brien", "a_file", "$5 and $6", "it's", "a b", "17", "$$")),
        *((text, []) for text in (r"$\frac{1$", "$x^^2$", "$x_1_2$", r"$\unknown$", "$a%b$", r"$\left($")),
    ],
)
def test_what_is_typeset(text, typeset):
    assert [run.tex for run in line(text).runs if run.outline is not None] == typeset
    assert line(text).text == text
    assert [(run.text, run.outline) for run in line(text, on=False).runs] == [(text, None)]


def test_an_index_is_small_and_low_and_a_star_is_high():
    def last_glyph(text):
        return list(line(text).runs[0].outline)[-1].reshape(-1, 2)[:, 1]

    assert np.ptp(last_glyph("$v_1$")) < 0.85 * np.ptp(last_glyph("$v1$"))
    assert last_glyph("v_1").max() > 0.1
    assert last_glyph("u^*").max() < -0.25


def test_numbered_names_are_set_as_any_other_formula():
    quick, whole = line("v_{307}").runs[0].outline, line("$v_{307}{}$").runs[0].outline
    assert quick.pieces == pytest.approx(whole.pieces, abs=0.05)  # but for kerning


@needs_tex
def test_every_known_command_and_whatever_passes_the_check_compiles(tmp_path):
    known = [f"x{name}{'{A}' * count} y" for name, count in formulas.ARGUMENTS.items()]
    assert [tex for tex in known if not line(f"${tex}$").is_formula] == []
    parts = [
        *"{}_^'x1(|. %#&~",
        r"\left",
        r"\right",
        r"\frac",
        r"\sqrt",
        "[",
        r"\mathbb",
        r"\hat",
        r"\,",
        r"\sum",
    ]
    rng = random.Random(0)
    soup = ["".join(rng.choices(parts, k=rng.randint(2, 7))) for _ in range(8_000)]
    passed = [tex.strip() for tex in soup if formulas.checked(tex.strip())]
    assert 200 < len(passed) < 4_000
    body = "\n".join(rf"\setbox0\hbox{{${tex}$}}" for tex in known + passed)
    source = (
        rf"\documentclass{{article}}\usepackage{{amsmath,amssymb}}\begin{{document}}{body}x\end{{document}}"
    )
    (tmp_path / "all.tex").write_text(source)
    assert "(1 page" in run(
        "pdflatex", "-halt-on-error", "-interaction=batchmode", "all.tex", folder=tmp_path
    ) + (tmp_path / "all.log").read_text(errors="replace")


@pytest.mark.parametrize("on", [False, True])
def test_tikz_passes_on_unknown_commands_only_when_asked_to(on):
    document = everywhere(r"$\input{x}$", maths=on)
    assert r"\input" not in written(document, "tikz")
    assert written(document, "tikz").count(r"\$\textbackslash{}input\{x\}\$") == 5
    assert written(document, "tikz", tex_math=True).count(r"{$\input{x}$}") == 5


def test_a_long_formula_that_the_user_vouches_for_is_not_cut():
    text = "$" + r"\mine{x} + " * 20 + "y$"
    assert written(everywhere(text), "tikz", tex_math=True).count(text) == 5


def test_the_switch_decides_between_formula_and_text():
    assert written(everywhere("v_1", maths=True), "tikz").count("{$v_1$}") == 5
    assert written(everywhere("v_1"), "tikz").count(r"{v\_1}") == 5
    for on, texts in ((True, []), (False, ["v_1"] * 5)):
        tree = ElementTree.fromstring(written(everywhere("v_1", maths=on), "svg"))
        assert [text.text for text in tree.findall(".//{*}text")] == texts


@pytest.mark.parametrize(
    "text", ["x" * 5000, "a word " * 700, "$x_1$ " * 900, "$" + "x+" * 2500 + "x$", "中" * 5000], ids=range(5)
)
def test_long_texts_are_shortened(text):
    sheet = compose(everywhere(text, maths=True), PLAIN, FigureOptions(labels="all"))
    assert sheet.width < 300 * POINTS_PER_MM
    last_lines = {each.owner or each.vertex: each.line.text for each in sheet.texts}
    assert [text[-1] for text in last_lines.values()] == ["…"] * 5


@pytest.mark.parametrize("on", [False, True])
def test_names_in_legends_captions_and_slides_are_set_as_in_the_drawing(on):
    document = everywhere("x", maths=on)
    picture = Picture("Why v_2?", "Since v_2 and $a + b$ meet.", (Rings("Around v_2", [0], Tone.RED),))
    for sheet in (
        compose(document, picture, FigureOptions(caption=True)),
        *slides(document, [picture], DEFAULTS),
    ):
        runs = [run for text in sheet.texts for run in text.line.runs if "v_2" in run.text]
        assert [run.tex for run in runs] == ["$v_2$" if on else None] * 3


@needs_tex
def test_dots_and_typed_signs_reach_tikz(tmp_path):
    signs = [*maths.DOTS, *tex_text._SIGNS]
    texts = tuple(FreeText(sign, (index % 8, index // 8)) for index, sign in enumerate(signs))
    source = written(replace(everywhere("a"), texts=texts), "tex")
    assert source.isascii()
    (tmp_path / "signs.tex").write_text(source)
    run("pdflatex", "-halt-on-error", "-interaction=batchmode", "signs.tex", folder=tmp_path)
    assert [sign for sign in tex_text._SIGNS if not line(f"$a{sign}b$").is_formula] == []


def test_a_long_name_in_a_legend_or_caption_is_shortened():
    words = "Around " + "x" * 5000
    picture = Picture(words, words, (Rings(words, [0], Tone.RED),))
    assert compose(everywhere("a"), picture, FigureOptions(caption=True)).width < 175 * POINTS_PER_MM


def test_the_planar_walk_through_keeps_the_look_of_the_drawing():
    document = everywhere("v_1", maths=True, figure=FigureStyle("serif", 9, "dots"))
    for step in walk_through(document):
        shown = step.document or document
        assert (shown.maths, shown.figure, shown[style.LABEL][1]) == (True, document.figure, "v_1")


@pytest.mark.parametrize("width", [60, 160])
def test_a_stated_size_holds_at_any_width(width):
    document = everywhere("v_1", maths=True, figure=FigureStyle("serif", 9, "dots"))
    for look in ("dots", "circles"):
        document = replace(document, figure=replace(document.figure, look=look))
        texts = compose(document, PLAIN, FigureOptions(width_mm=width)).texts
        assert [text.size * 72 / 96 for text in texts] == [9] * 5


def test_a_frame_in_a_hurry_leaves_formulas_to_a_worker():
    with maths.hurried(-1) as backlog:
        assert not line(r"$\zeta_{hurry}$").is_formula
    backlog.typeset(UNWATCHED)
    with maths.hurried(-1) as backlog:
        assert line(r"$\zeta_{hurry}$").is_formula
    assert backlog.waiting == []


def test_a_file_of_the_first_release_looks_as_it_did():
    text = (
        (FILES / "version-1.retract").read_text("utf-8").replace("Roof top", "v_1").replace("Doorstep", "$x$")
    )
    sheet = compose(read(text), PLAIN, FigureOptions(legend=False))
    assert {"v_1", "$x$"} < {run.text for each in sheet.texts for run in each.line.runs if not run.outline}
    looks = {
        (part.name, part.colour, round(part.size, 1), getattr(part, "shape", part.dash))
        for part in sheet.shapes
    }
    assert looks == {
        ("edge", 0x0072B2, 2.9, "dashed"),
        ("edge", 0xA8AFB7, 1.4, "solid"),
        ("input edge", 0x262C34, 3.2, "solid"),
        ("vertex", 0xE69F00, 16.9, "square"),
        ("vertex", 0xEDF1F6, 13.0, "circle"),
        ("input vertex", 0x262C34, 13.0, "circle"),
    }


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("Around v_2, x' and $u^*$ lies v_10.", "Around v₂, x′ and u* lies v₁₀."),
        (r"$\alpha_{i+1}$ and $K^2$", "αᵢ₊₁ and K²"),
        (
            r"v_b, $\frac12$, $\input{x}$, file_2, $5 and $6",
            r"v_b, $\frac12$, $\input{x}$, file_2, $5 and $6",
        ),
    ],
)
def test_simple_formulas_have_a_form_in_plain_text(typed, plain):
    assert formulas.in_unicode(typed) == plain
