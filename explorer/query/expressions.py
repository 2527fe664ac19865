"""Filter expressions, such as `bipartite_retract and not chordal_bipartite and diameter >= 3`.

An expression is parsed here and never given to Python. A value that a graph lacks, such as the diameter
of the graph without vertices, is None; a comparison with it is neither true nor false, and matches nothing.
"""

from __future__ import annotations

import difflib
import itertools
import math
import operator
import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from explorer.algorithms.basic.answers import Value
from explorer.model.graph import Graph
from explorer.properties import PROPERTIES, Cost, Property
from explorer.properties.batches import kernel_of
from explorer.properties.table import closest, spelled
from explorer.query.matching import Ask, Measure, Query
from explorer.query.patterns import free_of, pattern
from explorer.runtime import errors
from explorer.runtime.errors import ExplorerError

# The spectral radius is rounded to nine decimals. Only it, and what is computed from it, is a finite float.
_TOLERANCE = 1e-8


def _ratio(top: Any, bottom: Any) -> Value:
    if bottom == 0:
        return None
    if abs(bottom) == math.inf != abs(top):
        return 0
    return float(top / bottom) if float in (type(top), type(bottom)) else Fraction(top) / Fraction(bottom)


def _compare(relation: Callable[[Any, Any], Value], left: Any, right: Any) -> Value:
    """So that rounding makes no counterexample to a claim such as rho * rho >= max_degree."""
    sides = left, right
    if float in map(type, sides) and all(abs(side) < 1e300 for side in sides):
        right = left if math.isclose(left, right, rel_tol=_TOLERANCE, abs_tol=_TOLERANCE) else right
    return relation(left, right)


_CONSTANTS: dict[str, Value] = {"true": True, "yes": True, "false": False, "no": False}
_CONSTANTS |= dict.fromkeys(("inf", "infinity", "∞"), math.inf)
_COMPARISONS = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_SUMS: dict[str, Callable[[Any, Any], Value]] = {"+": operator.add, "-": operator.sub}
_PRODUCTS: dict[str, Callable[[Any, Any], Value]] = {
    "*": operator.mul,
    "/": _ratio,
    "//": lambda top, bottom: top // bottom if bottom else None,
    "%": lambda top, bottom: top % bottom if bottom else None,
}
_SIGNS = {
    "&&": "and",
    "&": "and",
    "∧": "and",
    "||": "or",
    "|": "or",
    "∨": "or",
    "!": "not",
    "~": "not",
    "¬": "not",
    "->": "implies",
    "→": "implies",
    "⇒": "implies",
}
_SIGNS |= {
    "=": "==",
    "is": "==",
    "<>": "!=",
    "≠": "!=",
    "≤": "<=",
    "=<": "<=",
    "≥": ">=",
    "−": "-",
    "×": "*",
    "·": "*",
}
_TOKEN = re.compile(r"[0-9]+\.?[0-9]*|\.[0-9]+|\w+(?:-[^\W\d]\w*)*|[=!<>]=|<>|=<|->|&&|\|\||//|\S")
_FREE_OF = re.compile(r"""(?i)(?:is[_ ])?free[_ -]?of\s*\(\s*(?:["'“‘](.*?)["'”’]|([^()"']*?))\s*\)""")
_LONGEST = 10_000


class _Term(NamedTuple):
    value: Measure
    is_condition: bool
    cost: int
    start: int


def parse(expression: str, graphs: Mapping[str, Graph] | None = None) -> Query:
    """`graphs` has further names for `free_of`. In batches, what has a kernel is tried before all else."""
    alone, in_batches = (_Parser(expression, graphs or {}, batches) for batches in (False, True))
    return Query(alone.condition(), in_batches.condition(), alone.rows)


def _tokens(expression: str) -> Iterator[tuple[str, int]]:
    """A hyphen or a space is part of a name where the whole is one, as in chordal-bipartite."""
    place, before = 0, "("
    while match := _TOKEN.search(expression, place):
        token = match[0]
        if call := _FREE_OF.match(expression, match.start()):
            place, before = call.end(), call[0]
            yield before, match.start()
            continue
        phrases = (
            re.compile(rf"[^\W\d]\w*(?:[ -]\w+){{{more}}}").match(expression, match.start())
            for more in (2, 1)
        )
        phrase = next(
            (found[0] for found in phrases if found and spelled(found[0]) and found[0][:3] != "is "), None
        )
        token = phrase or (token if spelled(token) else token.split("-")[0] or token)
        place = match.start() + len(token)
        if token.lower() != "is" or before not in ("(", "and", "or", "implies"):  # as in "is not planar"
            before = _SIGNS.get(token.lower(), token if spelled(token) else token.lower())
            yield before, match.start()
    yield "", len(expression)


class _Parser:
    """Recursive descent: implies, or, and, not, comparisons, sums, products, then atoms and brackets."""

    def __init__(self, expression: str, graphs: Mapping[str, Graph], in_batches: bool) -> None:
        if len(expression) > _LONGEST:
            raise errors.LimitError(f"The filter is past the limit of {_LONGEST:,} characters.")
        self.expression = unicodedata.normalize("NFKC", expression)
        self.tokens = list(_tokens(self.expression))[::-1]
        self.graphs = {unicodedata.normalize("NFKC", name): graph for name, graph in graphs.items()}
        self.in_batches = in_batches
        self.rows: dict[str, Property] = {}
        self.depth = 0

    def error(self, start: int, cause: str) -> ExplorerError:
        return ExplorerError(f"In the filter, at character {start + 1}: {cause}")

    def take(self, *signs: str) -> str | None:
        return self.tokens.pop()[0] if self.tokens[-1][0] in signs else None

    def condition(self) -> Measure:
        if len(self.tokens) == 1:
            raise ExplorerError("The filter is empty. An example: bipartite and diameter >= 3")
        term = self.implication()
        token, start = self.tokens[-1]
        if token == ")":
            raise self.error(start, "this bracket closes nothing.")
        if token:
            close = difflib.get_close_matches(token, ("and", "or", "implies"), 1, 0.5)
            advice = f'Did you mean "{close[0]}"?' if close else 'Join conditions with "and" or "or".'
            raise self.error(
                start,
                f'"{token[:40]}" is not expected. ' + ('Did you mean ">="?' if token == ">" else advice),
            )
        return self.typed(term, True).value

    def typed(self, term: _Term, is_condition: bool) -> _Term:
        if term.is_condition != is_condition:
            cause = (
                'this is a number; compare it, as in "diameter >= 3".'
                if is_condition
                else "this is yes or no, not a number."
            )
            raise self.error(term.start, cause)
        return term

    def implication(self) -> _Term:
        """In "a implies b implies c", both a and b are premises."""
        terms = [self.junction("or")]
        while self.take("implies"):
            terms.append(self.junction("or"))
        if len(terms) == 1:
            return terms[0]
        *premises, conclusion = (self.typed(term, True) for term in terms)
        return _joined([*map(_negated, premises), conclusion], decisive=True)

    def junction(self, word: str) -> _Term:
        terms: list[_Term] = []
        while not terms or self.take(word):
            terms.append(self.junction("and") if word == "or" else self.comparison())
        if len(terms) == 1:
            return terms[0]
        return _joined([self.typed(term, True) for term in terms], decisive=word == "or")

    def comparison(self) -> _Term:
        start, negations = self.tokens[-1][1], 0
        while self.take("not"):
            negations += 1
        terms, signs = [self.arithmetic(_SUMS)], []
        while sign := self.take(*_COMPARISONS):
            signs.append("!=" if sign == "==" and self.take("not") else sign)
            terms.append(self.arithmetic(_SUMS))
        links = []
        for sign, (left, right) in zip(signs, itertools.pairwise(terms), strict=True):
            kind = left.is_condition and sign in ("==", "!=")
            sides = [self.typed(left, kind), self.typed(right, kind)]
            links.append(_chained(sides, [partial(_compare, _COMPARISONS[sign])], True))
        term = _joined(links, decisive=False) if len(links) > 1 else (links or terms)[0]
        if negations:
            term = self.typed(term, True)._replace(start=start)
            term = _negated(term) if negations % 2 else term
        return term

    def arithmetic(self, operations: dict[str, Callable[[Any, Any], Value]]) -> _Term:
        terms: list[_Term] = []
        signs: list[str] = []
        while not terms or (sign := self.take(*operations)):
            signs += [sign or ""] if terms else []
            terms.append(self.arithmetic(_PRODUCTS) if operations is _SUMS else self.atom())
        if not signs:
            return terms[0]
        return _chained(
            [self.typed(term, False) for term in terms], [operations[sign] for sign in signs], False
        )

    def forbidding(self, token: str, start: int) -> Property | None:
        if not (call := _FREE_OF.fullmatch(token)):
            return None
        try:
            name = call[1] or call[2] or ""
            return free_of(name, pattern(name, self.graphs, quoted=bool(call[1])))
        except ExplorerError as error:
            raise self.error(start, str(error)) from None

    def atom(self) -> _Term:
        token, start = self.tokens.pop()
        if token in ("(", "-"):
            self.depth += 1
            if self.depth > errors.MAX_NESTING:
                raise errors.LimitError(
                    f"The filter's nesting is past the limit of {errors.MAX_NESTING} levels."
                )
            inner = self.implication() if token == "(" else self.atom()
            self.depth -= 1
            if token == "-":
                return _chained([_constant(0, start), self.typed(inner, False)], [operator.sub], False)
            if not self.take(")"):
                raise self.error(start, 'this bracket is not closed, or "and" or "or" is missing within it.')
            return inner
        if re.fullmatch(r"[0-9]{0,30}\.?[0-9]{0,30}", token) and token.strip("."):
            return _constant(int(token) if token.isdecimal() else Fraction(token), start)
        if token in _CONSTANTS:
            return _constant(_CONSTANTS[token], start)
        if row := spelled(token) or self.forbidding(token, start):
            self.rows[row.name] = row
            cost = row.cost + len(Cost) if self.in_batches and kernel_of(row) is None else row.cost
            return _Term(lambda ask: ask(row), row.is_class, cost, start)
        if not token[:1].isalpha() or token in ("and", "or", "not", "implies"):
            found = f'not "{token[:40]}"' if token else "but the filter ends"
            hint = ' Did you mean ">="?' if token == ">" else ""
            raise self.error(start, f"a property or a number is needed, {found}.{hint}")
        raise self.error(start, f'there is no property "{token[:40]}". {_advice(token)}')


def _advice(word: str) -> str:
    if "free" in word:
        return 'Write free_of(claw), or graph6 in quotes: free_of("Cs").'
    opposite = spelled(re.sub("^(?:non|not|dis|ir)", "", word))
    if opposite is not None and opposite.is_class:
        return f'Did you mean "not {opposite.name}"?'
    close = closest(word)
    return f"Did you mean {close}?" if close else f"The properties are {', '.join(PROPERTIES)}."


def _negated(term: _Term) -> _Term:
    return _chained([term, _constant(False, term.start)], [operator.eq], True)


def _constant(value: Value, start: int) -> _Term:
    return _Term(lambda ask: value, isinstance(value, bool), Cost.COUNT, start)


def _chained(terms: list[_Term], operations: list[Callable[[Any, Any], Value]], is_condition: bool) -> _Term:
    """The operations, from left to right."""
    steps = [(operation, term.value) for operation, term in zip(operations, terms[1:], strict=True)]

    def value(ask: Ask) -> Value:
        result = terms[0].value(ask)
        for operation, measure in steps:
            if result is None or (operand := measure(ask)) is None:
                return None
            try:
                result = operation(result, operand)
            except OverflowError:
                return None
            if result != result:  # as inf - inf is
                return None
        return result

    return _Term(value, is_condition, max(term.cost for term in terms), terms[0].start)


def _joined(terms: list[_Term], decisive: bool) -> _Term:
    """`or` if one true part decides, `and` if one false part does. Cheap parts are tried first."""
    parts = [term.value for term in sorted(terms, key=lambda term: term.cost)]

    def value(ask: Ask) -> Value:
        result: Value = not decisive
        for part in parts:
            answer = part(ask)
            if answer is decisive:
                return decisive
            if answer is None:
                result = None
        return result

    return _Term(value, True, max(term.cost for term in terms), terms[0].start)
