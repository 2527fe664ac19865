"""What is known about one property of one graph: a value or a range, and why."""

import math
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, Self

from explorer.algorithms.basic.witnesses import Witness
from explorer.model.graph import Graph

Value = bool | int | float | Fraction | None

LEAST_AS_TEXT = 10**4000  # Python's json neither writes nor reads integers of over 4,300 digits


@dataclass(frozen=True, eq=False)
class Answer:
    """The true value lies between the bounds, which may be infinite, and are None if there is no value.

    For a class, False is less than True: an open question is the range from one to the other.
    """

    lower: Value
    upper: Value
    witness: Witness | None = None  # attains one bound, as a colouring does
    bound: Witness | None = None  # proves the other, as a clique does

    @classmethod
    def exactly(cls, value: Value, witness: Witness | None = None, bound: Witness | None = None) -> Self:
        return cls(value, value, witness, bound)

    @property
    def settled(self) -> bool:
        return self.lower == self.upper

    @property
    def value(self) -> Value:
        """None until the bounds meet."""
        return self.lower if self.settled else None

    @property
    def witnesses(self) -> list[Witness]:
        return [witness for witness in (self.witness, self.bound) if witness is not None]

    def to_json(self, graph: Graph) -> dict[str, Any]:
        numbers = {"value": self.value, "lower": self.lower, "upper": self.upper}
        written = {key: _finite(number) for key, number in numbers.items()}
        written["witness"] = self.witness and self.witness.to_json(graph)
        return written | ({"bound": self.bound.to_json(graph)} if self.bound else {})


def _finite(number: Value) -> Any:
    if isinstance(number, int) and number >= LEAST_AS_TEXT:
        return str(Decimal(number))
    if isinstance(number, Fraction):
        return int(number) if number.denominator == 1 else float(number)
    return None if number in (math.inf, -math.inf) else number
