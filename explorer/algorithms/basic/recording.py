"""How an algorithm tells a walk-through what it does.

An algorithm that takes `record` calls it with a frozen dataclass after each step worth showing. With
`record=None`, the default, it builds none of them.
"""

from collections.abc import Callable

Recorder = Callable[[object], None]
