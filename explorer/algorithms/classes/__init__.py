"""Graph classes: recognisers that give a certificate for either answer."""

from explorer.algorithms.classes.certificates import Certificate, Verdict

__all__ = ["Certificate", "Verdict"]
