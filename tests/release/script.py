"""A user's script for version 1.0, with all that its manual made public. Never adapt it to later changes.

Run in an empty folder, it prints its results as JSON. results.json is what that version printed. Wording is
not public, and neither is the choice among equally good answers, so of those it records only the shape.
"""

import contextlib
import gzip
import io
import json
import runpy
import shutil
import sys
from pathlib import Path
from unittest.mock import patch

import networkx as nx
import numpy as np

import explorer

HERE = Path(__file__).parent
CLASSES = """tree bipartite chordal_bipartite modular median bipartite_retract chromatic_retract chordal
    interval strongly_chordal dually_chordal helly split split_retract planar maximal_planar apollonian
    planar_retract"""
FAMILIES = """path cycle complete complete_bipartite star wheel balanced_tree grid king_grid triangular_grid
    torus hypercube petersen tree random cubic barabasi_albert delaunay chordal_bipartite tree_balls crown
    tree_product bipartite_double cone chromatic_tree chromatic_king chromatic_path split split_retract
    k_tree interval tree_square helly apollonian grid_retract"""
NUMBERS = """vertices edges n m order size components min_degree max_degree average_degree δ Δ leaves diameter
    radius diam rad centre_size center_size periphery_size girth triangles clique_number chromatic_number
    omega chi ω χ"""
LAYOUTS = ("stress", "planar", "circular", "rows", "layers", "rings")
# Between them, these get every kind of certificate.
GRAPH6 = "? C? C` CJ CF Ck CN Cl C| C~ D`{ D]o D~{ E@dW EhEG EyuG EyVG EjtW EznW"
FURTHER = [nx.hypercube_graph(3), nx.strong_product(nx.path_graph(4), nx.path_graph(4))]
# The file's content, and the options that settle how to read it.
DOUBTFUL = [
    (b"1 2 3\n2 3 4\n", {"format": "adjlist"}),
    (b"1 2 3\n2 3 4\n", {"format": "edgelist"}),
    ("Łódź,Kraków\n".encode("cp1250"), {"encoding": "cp1250", "header": "no"}),
    (b"Pump,Valve\na,b\nb,c\n", {"header": "yes"}),
    (b"a knows b\nb knows c\n", {"columns": "1,3"}),
    (b"a/b\nb/c\n", {"separator": "/"}),
    (b"x y\na b\nb c\n", {"skip": "1"}),
    (b"#tag,b\nb,c\n", {"comments": "no"}),
    (
        b'{"nodes": [{"id": 1}, {"id": 2}, {"id": 3}], "links": [{"source": 1, "target": 2}]}',
        {"links": "indices"},
    ),
    (b"&BP_\n", {"format": "digraph6"}),
    (gzip.compress(b"graph { a -- b -- a; b -- b }"), {}),
    ((HERE.parent / "formats" / "files" / "house.xlsx").read_bytes(), {"sheet": "1"}),
]


def run(line, *words, given=""):
    """The exit status and the output of `python -m explorer`, without the time that a new process takes."""
    output, status = io.StringIO(), None
    stdin = io.TextIOWrapper(io.BufferedReader(io.BytesIO(given.encode())))
    with (
        patch.multiple(sys, argv=["explorer", *line.split(), *words], stdin=stdin, stdout=output),
        contextlib.redirect_stderr(io.StringIO()),
    ):
        try:
            runpy.run_module("explorer", run_name="__main__")
        except SystemExit as end:
            status = end.code
    return status, output.getvalue()


def lines(line, *words, given=""):
    status, output = run(line, *words, given=given)
    assert status == 0, line
    return output.splitlines()


def reports(line, given=""):
    return [json.loads(report) for report in lines(f"{line} --json", given=given)]


def shape(value):
    if isinstance(value, list):
        return f"list of {shape(value[0])}" if value else "list"
    if isinstance(value, dict):
        return f"object of {shape(next(iter(value.values())))}" if value else "object"
    return type(value).__name__


def written_out(graph):
    pairs = sorted("-".join(sorted(graph.names[end] for end in edge)) for edge in graph.edges)
    return f"{', '.join(sorted(graph.names))}: {', '.join(pairs)}"


def graph6(graphs):
    return "".join(nx.to_graph6_bytes(graph, header=False).decode() for graph in graphs)


def summary(report):
    """Of `analyse --json`."""
    report["notes"] = bool(report["notes"])
    for component in report.get("distances", {}).get("components", ()):
        component["diametral_path"] = len(component["diametral_path"])
    if colouring := report.get("colouring"):
        colouring |= {"colour": shape(colouring["colour"]), "clique": len(colouring["clique"])}
    if "classes" in report:
        report["classes"] = [f"{name} {found['member']}" for name, found in report["classes"].items()]
    return report


def python_functions():
    yield "version", shape(explorer.__version__)
    graph = explorer.Graph.from_edges([("b", "a"), ("a", "c"), ("c", "d"), ("d", "d")])
    yield "Graph", [graph.n, graph.m, graph.names, graph.edges.tolist(), graph.edges.flags.writeable]
    yield "from an array", explorer.Graph.from_edges(np.array([[7, 2], [2, 10]])).names
    yield (
        "from networkx",
        written_out(explorer.Graph.from_networkx(nx.MultiDiGraph([(1, 2), (2, 1), (3, 3)]))),
    )
    yield "to networkx", list(graph.to_networkx().edges)
    yield "eccentricities", explorer.eccentricities(nx.Graph([(0, 1), (1, 2), (3, 4)])).tolist()
    for method in ("auto", "bfs", "bounds", "bipartite", "chordal_bipartite", "split"):
        found = explorer.diameter(graph, method=method, seed=1)
        assert isinstance(found, explorer.Diameter)
        yield f"diameter by {method}", [found.value, sorted(found.pair), method in ("auto", found.method)]
    colouring = explorer.colour(nx.petersen_graph(), time_limit=30)
    assert isinstance(colouring, explorer.Colouring)
    yield (
        "colour",
        [colouring.colours, colouring.lower_bound, shape(colouring.colour), shape(colouring.clique)],
    )
    verdict = explorer.recognise(nx.cycle_graph(6), "bipartite_retract", time_limit=None)
    assert isinstance(verdict, explorer.Verdict)
    certificate = verdict.certificate
    assert isinstance(certificate, explorer.Certificate)
    yield "recognise", [verdict.member, certificate.kind, shape(certificate.text), certificate.fields]
    verdict = explorer.recognise(nx.petersen_graph(), "helly", time_limit=0)
    yield "out of time", [verdict.member, verdict.certificate.kind]
    for construction in ("compact", "paper"):
        retract = explorer.planar_retract(graph, construction=construction)
        yield (
            f"{construction} retract",
            [retract.names[:4], explorer.recognise(retract, "planar_retract").member],
        )
    yield "analyse", summary(explorer.analyse(graph, time_limit=None))
    yield "analyse only", list(explorer.analyse(graph, only=["distances", "colouring"]))
    try:
        explorer.planar_retract(nx.complete_graph(5))
    except ValueError as error:
        yield "refusal", isinstance(error, explorer.ExplorerError)


def files():
    graph = explorer.read(HERE / "drawing.retract")
    extensions = "retract g6 s6 edgelist edges txt csv tsv graphml gml dot gv dimacs col clq gr gml.gz s6.xz"
    yield "read", written_out(graph)
    for extension in [*extensions.split(), "dot.bz2"]:
        explorer.write(graph, f"written.{extension}")
        lines(f"convert written.{extension} back.graphml")
        back = explorer.read("back.graphml")
        yield f"written as {extension}", written_out(back) == written_out(graph) or written_out(back)
    for content, options in DOUBTFUL:
        Path("doubtful").write_bytes(content)
        lines("convert doubtful settled.gml", *(f"--{flag}={value}" for flag, value in options.items()))
        settled = explorer.read("doubtful", **options)
        assert written_out(settled) == written_out(explorer.read("settled.gml"))
        yield f"read with {options}", written_out(settled)


def analyses():
    shutil.copy(HERE / "drawing.retract", ".")
    yield "analyse --json", summary(*reports("analyse drawing.retract --time-limit inf"))
    yield "two components", summary(*reports("analyze - --only distances,coloring", "a b\nb a\nb c\nd e\n"))
    kinds = {}
    for index, report in enumerate(reports("analyse -", "\n".join([*GRAPH6.split(), graph6(FURTHER)]))):
        certificates = [verdict["certificate"] for verdict in report["classes"].values()]
        yield f"certificates of graph {index}", " ".join(each["kind"] for each in certificates)
        for each in certificates:
            kinds[each["kind"]] = {field: shape(value) for field, value in each.items()}
    yield from ((f"fields of {kind}", fields) for kind, fields in sorted(kinds.items()))
    for index, found in enumerate(reports("diameter - --method bfs --seed 2", "?\nA?\nCh\n")):
        yield f"diameter --json {index}", found | {"pair": found["pair"] and sorted(found["pair"])}
    yield "chromatic method", reports("diameter - --method chromatic", "C|\n")[0]["diameter"]
    yield "as text", [bool(lines(f"{command} drawing.retract")) for command in ("analyse", "diameter")]
    wrong = ["analyse absent.gml", "diameter drawing.retract --method bipartite", "analyse", "convert --no"]
    yield "exit statuses", [run(line)[0] for line in [*wrong, "generate --help"]]


def filters():
    small = graph6(nx.graph_atlas_g()[1:53])
    expressions = [
        *f"connected regular complete forest eulerian {CLASSES}".split(),
        *(f"{number} > 2" for number in NUMBERS.split()),
        "density = 1/2 && !Chordal-Bipartite",
        "2 <= diameter < inf and (m // 2 != n % 3 or -radius + 2 * girth ≤ 4.5)",
        "not m / leaves == 2",
    ]
    for expression in expressions:
        yield f"count of {expression}", int(*lines("filter - --count --where", expression, given=small))
    yield "filter", lines("filter - --where", "tree and diameter >= 3", given=small)


def constructions():
    for family in FAMILIES.split():
        lines(f"generate {family} --seed 3 -o made.s6")
        made = explorer.read("made.s6")
        yield f"generate {family}", [made.n, made.m, int(made.edges.prod(axis=1).sum())]
    lines("generate grid 2 3 --output grid.gml")
    for construction in ("compact", "paper"):
        lines(f"embed grid.gml -o built.retract --construction {construction}")
        built = json.loads(Path("built.retract").read_text("utf-8"))
        marked = sorted(
            v for group in built["vertex_styles"] if group.get("marked") for v in group["vertices"]
        )
        yield (
            f"embed {construction}",
            [marked, reports("analyse built.retract")[0]["classes"]["planar_retract"]["member"]],
        )


def figures():
    def drawn(line, name):
        Path(name).unlink(missing_ok=True)
        lines(line, "-o", name)
        return Path(name).read_bytes()

    for extension in ("svg", "pdf", "png", "tex"):
        yield f"start of {extension}", repr(drawn("export drawing.retract --dpi 50", f"a.{extension}")[:4])
    yield "tikz", b"\\begin{tikzpicture}" in drawn("export drawing.retract --tex-math", "a.tikz")
    png = drawn("export grid.gml --width 127 --height 60 --dpi 50 --background dark --labels all", "a.png")
    yield "pixels across", int.from_bytes(png[16:20])
    Path("diamond.g6").write_text("C|\n")
    for line in [
        *(f"export grid.gml --layout {name} --seed 1" for name in LAYOUTS),
        "export grid.gml --show periphery,center,cliques,path,heat --no-legend --labels none",
        "export grid.gml --show coloring,clique --greyscale --time-limit 9 --background transparent",
        "export grid.gml --show half_centres,half_cliques,slice_clique --grayscale",
        "export grid.gml --show chordal --caption",
        "export diamond.g6 --show colour_periphery",
        "embed diamond.g6",
    ]:
        yield line, b"<svg" in drawn(line, "a.svg")
    Path("path.g6").write_text("Ch\n")
    for algorithm in ("bipartite", "chordal_bipartite", "split", "planar", "colouring", "chromatic"):
        source = "diamond.g6" if algorithm in ("colouring", "chromatic") else "path.g6"
        lines(f"explain {source} --algorithm {algorithm} -o {algorithm} --to tikz")
        yield f"first step of {algorithm}", min(path.name for path in Path(algorithm).iterdir())


def results():
    parts = (python_functions, files, analyses, filters, constructions, figures)
    return {name: result for part in parts for name, result in part()}


if __name__ == "__main__":
    entries = (json.dumps({name: result}, ensure_ascii=False)[1:-1] for name, result in results().items())
    print("{\n" + ",\n".join(entries) + "\n}")
