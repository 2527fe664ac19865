import dataclasses
import math
import random

import networkx as nx
import pytest

from explorer.model.graph import Graph
from explorer.properties import PROPERTIES, recognise
from explorer.query import parse
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import OutOfTime, Progress
from tests.samples import CLASSES, all_graphs, numbered

HEXAGON = Graph.from_networkx(nx.cycle_graph(6))


def by_networkx(graph):
    connected = nx.is_connected(graph)
    degrees = [degree for _, degree in graph.degree]
    n = len(graph)
    return {
        "vertices": n,
        "edges": graph.number_of_edges(),
        "components": nx.number_connected_components(graph),
        "min_degree": min(degrees),
        "max_degree": max(degrees),
        "average_degree": sum(degrees) / n,
        "density": nx.density(graph) if n > 1 else None,
        "leaves": degrees.count(1),
        "diameter": nx.diameter(graph) if connected else math.inf,
        "radius": nx.radius(graph) if connected else math.inf,
        "centre_size": len(nx.center(graph)) if connected else None,
        "periphery_size": len(nx.periphery(graph)) if connected else None,
        "girth": nx.girth(graph),
        "triangles": sum(nx.triangles(graph).values()) // 3,
        "clique_number": max(map(len, nx.find_cliques(graph))),
        "connected": connected,
        "regular": nx.is_regular(graph),
        "complete": min(degrees) == n - 1,
        "forest": nx.is_forest(graph),
        "eulerian": nx.is_eulerian(graph),
    }


def test_fields_agree_with_networkx():
    larger = [Graph.from_networkx(nx.gnm_random_graph(70, 60 + 15 * seed, seed)) for seed in range(15)]
    for graph in all_graphs(6) + larger:
        expected = by_networkx(numbered(graph))
        assert {name: PROPERTIES[name].value(graph) for name in expected} == pytest.approx(expected)
    assert set(PROPERTIES) >= {*expected, *CLASSES, "chromatic_number"}


def test_classes_and_chromatic_numbers():
    for graph in all_graphs(5):
        for name in CLASSES:
            assert parse(name).matches(graph) is recognise(graph, name).member
    assert [
        PROPERTIES["chromatic_number"].value(Graph.from_networkx(nx.mycielski_graph(k))) for k in (1, 2, 3, 4)
    ] == [1, 2, 3, 4]


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("bipartite and not chordal_bipartite and diameter >= 3", True),
        ("Bipartite AND NOT Chordal-Bipartite && diam ≥ 3", True),
        ("is_bipartite & !chordal bipartite", True),
        ("tree or bipartite and planar", True),
        ("bipartite or tree and chordal", True),
        ("(bipartite or tree) and chordal", False),
        ("not n = 5", True),
        ("not not tree", False),
        ("2 < radius <= 3 < n", True),
        ("2 < radius < 3", False),
        ("diameter-radius == 0 and n-1 = 5", True),
        ("m == 2 * n - 4 - 2", True),
        ("n / 4 == 1.5 and n // 4 == 1 and n % 4 == 2 and -n < 0", True),
        ("0.1 + 0.2 == 0.3 and density == 0.4", True),
        ("tree == chordal and planar != false", True),
        ("tree is not true", True),
        ("χ = ω and Δ = δ and chromatic number = 2 and center_size = 6", True),
        ("girth < inf", True),
        ("n / 0 > 1 or not n / 0 > 1", False),
        ("n / 0 > 1 or planar", True),
    ],
)
def test_expressions(expression, expected):
    assert parse(expression).matches(HEXAGON) is expected


def test_missing_and_infinite_values():
    empty, apart = Graph.from_pairs(0, []), Graph.from_pairs(2, [])
    for field in PROPERTIES.values():
        assert field.value(empty) in (None, 0, 1, math.inf)
    assert parse("diameter > 100 and radius == inf").matches(apart)
    for expression in ("diameter > 0", "not diameter > 0", "max_degree != 3"):
        assert not parse(expression).matches(empty)
    assert not parse("diameter - radius != 0").matches(apart)


def test_cheap_parts_decide_first(monkeypatch):
    asked = []
    costly = dataclasses.replace(
        PROPERTIES["chromatic_number"], bare=lambda graph, _: asked.append(graph.n) or 2
    )
    monkeypatch.setitem(PROPERTIES, "chromatic_number", costly)
    query = parse("chi == 2 and vertices == 3")
    assert tuple(query.rows) == ("chromatic_number", "vertices")
    assert [query.matches(Graph.from_networkx(nx.path_graph(n))) for n in (2, 3, 4)] == [False, True, False]
    assert asked == [3]


def test_an_unproved_value_is_no_answer():
    with pytest.raises(OutOfTime):
        parse("chromatic_number == 6").matches(
            Graph.from_networkx(nx.mycielski_graph(6)), Progress().limited(0)
        )


@pytest.mark.parametrize(
    ("expression", "message"),
    [
        ("bipartit", "Did you mean bipartite?"),
        ("tree and diamter > 2", 'character 10: there is no property "diamter". Did you mean diameter?'),
        ("tree adn planar", 'Did you mean "and"?'),
        ("tree planar", 'Join conditions with "and" or "or"'),
        ("n => 3", 'Did you mean ">="?'),
        ("diameter", "compare it"),
        ("tree > 1", "not a number"),
        ("n >", "the filter ends"),
        ("(tree", "not closed"),
        ("tree)", "closes nothing"),
        ("  ", "empty"),
        ("__import__('os').getcwd()", "character 1"),
        ("(" * 101 + "tree" + ")" * 101, "100 levels"),
    ],
    ids=lambda value: value[:20],
)
def test_mistakes_are_explained(expression, message):
    with pytest.raises(ExplorerError) as caught:
        parse(expression)
    assert message in str(caught.value)


def test_long_and_deep_expressions():
    assert parse("(" * 100 + "planar" + ")" * 100).matches(HEXAGON)
    assert parse("not " * 1001 + "tree and " + "+".join(["n"] * 2000) + " = 12000").matches(HEXAGON)


def test_random_expressions_mean_what_python_means():
    rng = random.Random(0)

    def number(depth):
        if depth == 0:
            return rng.choice(["vertices", "edges", "leaves", "0", "2", "7"])
        return rng.choice(["{} + {}", "{} - {}", "{} * {}", "({} - {})", "-{}", "{} % 3", "{} // 2"]).format(
            number(depth - 1), number(depth - 1)
        )

    def condition(depth):
        if depth == 0:
            return rng.choice(
                ["regular", "forest", f"{number(2)} {rng.choice(['<', '<=', '==', '!=', '>'])} {number(1)}"]
            )
        return rng.choice(["{} and {}", "{} or {}", "not {}", "({} or {})"]).format(
            condition(depth - 1), condition(depth - 1)
        )

    for graph in all_graphs(6):
        expression = condition(3)
        values = {name: PROPERTIES[name].value(graph) for name in parse(expression).rows}
        assert parse(expression).matches(graph) == eval(expression, values), expression


def test_conditions_in_plain_english():
    assert parse("is not planar or (is bipartite and diameter is 3)").matches(HEXAGON)
    with pytest.raises(ExplorerError, match='"not planar"'):
        parse("nonplanar")


@pytest.mark.parametrize("claim", ["rho * rho == Δ", "rho / Δ == 1 / rho", "not rho * rho < Δ", "rho != Δ"])
def test_rounding_the_spectral_radius_makes_no_counterexample(claim):
    assert all(parse(claim).matches(Graph.from_networkx(nx.star_graph(k))) for k in range(2, 40))


def test_a_filter_names_the_limit_that_stops_it(monkeypatch):
    monkeypatch.setattr("explorer.algorithms.invariants.algebraic.MOST_FOR_DETERMINANT", 4)
    with pytest.raises(ExplorerError, match="limit of 4 vertices"):
        parse("spanning_trees > 1").matches(Graph.from_networkx(nx.petersen_graph()))
