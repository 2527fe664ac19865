"""Graph classes: recognisers that give a certificate for either answer."""

from explorer.algorithms.classes.certificates import Certificate, Verdict
from explorer.algorithms.classes.recognition import is_member, recognise, recognise_all
from explorer.algorithms.classes.table import CLASSES, GraphClass

__all__ = [
    "CLASSES",
    "Certificate",
    "GraphClass",
    "Verdict",
    "is_member",
    "recognise",
    "recognise_all",
]
