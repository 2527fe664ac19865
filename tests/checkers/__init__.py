"""Checkers for certificates: plain sets and definitions, with no code of the recognisers."""

from explorer.algorithms.classes.certificates import Verdict
from explorer.model.graph import Graph
from tests.checkers import further, metric, plane, structure
from tests.checkers.basics import Checker, Invalid, Sets

CHECKERS: dict[str, Checker] = structure.CHECKERS | metric.CHECKERS | plane.CHECKERS | further.CHECKERS


def check(graph: Graph, verdict: Verdict) -> bool:
    """Whether the certificate is sound for this graph and proves this answer for this class."""
    certificate = verdict.certificate
    if verdict.member is None or verdict.member != certificate.member:
        return False
    try:
        return verdict.name in CHECKERS[certificate.kind](Sets(graph), certificate)
    except Invalid:
        return False
