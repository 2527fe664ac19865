"""Examples with a fixed drawing, a line on what to notice, and that point highlighted."""

from explorer.explain.gallery import named, retracts
from explorer.explain.gallery.example import Example

__all__ = ["EXAMPLES", "Example"]

# The first one greets a new user.
EXAMPLES: tuple[Example, ...] = (*retracts.EXAMPLES, *named.EXAMPLES)
