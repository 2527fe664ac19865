"""The files that ship with the program: the font, the icons and the manual."""

from importlib.util import find_spec
from pathlib import Path

FONT_FAMILY = "Inter"
SERIF_FAMILY = "STIX Two Math"

# The wheel carries resources/ and docs/ inside the package; a checkout has them beside it.
_PACKAGE = Path(__file__).parents[1]
_PACKAGED = (_PACKAGE / "resources" / "fonts").is_dir()


def resource(*parts: str) -> Path:
    return (_PACKAGE if _PACKAGED else _PACKAGE.parent).joinpath("resources", *parts)


def font_file(bold: bool) -> Path:
    return resource("fonts", "Inter-SemiBold.ttf" if bold else "Inter-Regular.ttf")


def serif_font_file() -> Path:
    """The font of the formulas, which has letters for text too. Importing ziamath would take long."""
    package = find_spec("ziamath")
    assert package is not None
    return Path(str(package.origin)).with_name("fonts") / "STIXTwoMath-Regular.ttf"


def manual_folder() -> Path:
    return resource("manual") if _PACKAGED else _PACKAGE.parent / "docs"
