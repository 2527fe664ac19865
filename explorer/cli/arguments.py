"""The commands' arguments."""

import argparse
import math
import re
from collections.abc import Callable
from typing import TypeVar

from explorer.algorithms.distances import METHODS
from explorer.algorithms.distances.certify import SAMPLING_METHODS
from explorer.algorithms.hulls import HULLS
from explorer.algorithms.layout import LAYOUTS
from explorer.algorithms.planar import CONSTRUCTIONS
from explorer.algorithms.small.generation import POPULATIONS
from explorer.explain.highlights import OVERLAYS, highlight_named
from explorer.figure.export import DEFAULTS
from explorer.figure.labels import LABEL_MODES
from explorer.figure.page import BACKGROUNDS, FigureOptions
from explorer.formats import READ_FLAGS, ReadOptions
from explorer.model.values import COMPUTED
from explorer.properties.scheduler import DEFAULT_TIME_LIMIT, PLAIN_TASKS, tasks_named
from explorer.runtime.errors import ExplorerError
from explorer.runtime.version import __version__

Value = TypeVar("Value")
Parser = argparse.ArgumentParser

PROGRAM = "retract-explorer"
SUMMARIES = {
    "analyse": "distances, a colouring, and a verdict for each class",
    "properties": "list the classes and numbers that can be asked for",
    "diameter": "the exact diameter, with a pair of vertices that attains it",
    "embed": "build an absolute retract around a graph: a planar one, or a hull",
    "export": "draw a figure: .svg, .pdf, .png, .tex or .tikz",
    "explain": "draw each step of one of the paper's algorithms",
    "convert": "write a file in another format",
    "filter": "print, as graph6, the graphs that satisfy an expression",
    "search": "print, as graph6, all small graphs that satisfy an expression",
    "generate": "make a member of a family of graphs",
}
_READ_NO_FILE = ("generate", "properties", "search")
COMMAND_NAMES = {**{name: name for name in SUMMARIES}, "analyze": "analyse"}


def window_parser() -> Parser:
    listing = "\n".join(f"  {name:12}{summary}" for name, summary in SUMMARIES.items())
    parser = Parser(
        PROGRAM,
        usage="%(prog)s [FILE ...]\n       %(prog)s COMMAND ...",
        description=f"Without a command, opens the window.\n\ncommands (each has its own --help):\n{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("files", nargs="*", metavar="FILE", help="graphs to open")
    parser.add_argument("--version", action="version", version=f"{PROGRAM} {__version__}")
    _add_reading(parser)
    return parser


def command_parser(name: str) -> Parser:
    # An abbreviation that works today would break with the next flag.
    parser = Parser(f"{PROGRAM} {name}", description=SUMMARIES[name].replace("%", "%%"), allow_abbrev=False)
    if name not in _READ_NO_FILE:
        parser.add_argument("file", metavar="FILE", help="a graph in any format, or - for standard input")
    _ADDERS[name](parser)
    if name not in _READ_NO_FILE:
        _add_reading(parser)
    return parser


def read_options(arguments: argparse.Namespace) -> ReadOptions:
    return ReadOptions(**{field: getattr(arguments, field) for field in READ_FLAGS})


def figure_options(arguments: argparse.Namespace, caption: bool) -> FigureOptions:
    return FigureOptions(
        width_mm=arguments.width,
        height_mm=arguments.height or arguments.width,
        dpi=round(arguments.dpi),
        background=arguments.background,
        labels=arguments.labels,
        legend=not arguments.no_legend,
        caption=caption,
        greyscale=arguments.greyscale,
        tex_math=arguments.tex_math,
        set_panels=arguments.set_panels,
        close_up=not arguments.no_close_up,
    )


def _add_analyse(parser: Parser) -> None:
    _add_json(parser)
    only = _usage_errors(lambda text: tasks_named(text.split(",")))
    parser.add_argument(
        "--only",
        type=only,
        default=PLAIN_TASKS,
        metavar="NAMES",
        help=f"some of {', '.join(PLAIN_TASKS)} and the properties, with commas between; or all",
    )
    _add_time_limit(parser)


def _add_diameter(parser: Parser) -> None:
    _add_json(parser)
    parser.add_argument("--method", choices=list(METHODS), default="auto")
    _add_sample(parser)
    _add_seed(parser)


def _add_embed(parser: Parser) -> None:
    _add_output(parser, "OUT", "a graph file or a figure; the extension chooses the format")
    parser.add_argument("--into", choices=["planar", *HULLS], default="planar", help="default: planar")
    parser.add_argument("--construction", choices=list(CONSTRUCTIONS), help="for planar (default: compact)")


def _add_export(parser: Parser) -> None:
    _add_output(parser, "FIGURE", "the extension chooses the format")
    parser.add_argument(
        "--show",
        type=_usage_errors(lambda text: [highlight_named(name) for name in text.split(",") if name.strip()]),
        metavar="NAMES",
        help=f"some of {', '.join(OVERLAYS)}, or a property for its witness, with commas between",
    )
    parser.add_argument(
        "--caption", action="store_true", help="set a certificate's explanation below the figure"
    )
    for flags in (["--label-by"], ["--colour-by", "--color-by"], ["--size-by"]):
        parser.add_argument(
            *flags, metavar="COLUMN", help=f"a vertex attribute, or one of {', '.join(COMPUTED)}"
        )
    _add_time_limit(parser)
    _add_figure(parser)


def _add_explain(parser: Parser) -> None:
    from explorer.explain.walkthroughs import WALKTHROUGHS

    def spelling(text: str) -> str:
        return text.replace("coloring", "colouring")

    parser.add_argument("--algorithm", required=True, type=spelling, choices=list(WALKTHROUGHS))
    _add_sample(parser)
    _add_output(parser, "FOLDER", "gets one numbered figure for each step, or slides.pdf")
    parser.add_argument("--to", choices=["svg", "pdf", "png", "tikz", "tex", "slides"], default="svg")
    _add_figure(parser)


def _add_convert(parser: Parser) -> None:
    parser.add_argument("output", metavar="OUT", help="the extension chooses the format")
    parser.add_argument("--layout", choices=list(LAYOUTS), help="default: the file's positions, or none")
    _add_seed(parser)


def _add_filter(parser: Parser) -> None:
    example = "such as 'bipartite_retract and not chordal_bipartite and diameter >= 3'"
    parser.add_argument("--where", required=True, metavar="EXPRESSION", help=example)
    parser.add_argument("--count", action="store_true", help="print only the number of matches")


def _add_search(parser: Parser) -> None:
    limits = ", ".join(f"{each.most_vertices} for {name}" for name, each in POPULATIONS.items())
    parser.add_argument(
        "--vertices", required=True, type=_orders, metavar="N|LEAST..MOST", help=f"at most {limits}"
    )
    parser.add_argument(
        "--among",
        choices=list(POPULATIONS),
        default="connected",
        help="default: connected; bipartite ones are too",
    )
    example = "such as 'helly and diameter > 2 * radius - 1'; for counterexamples, 'not (A implies B)'"
    parser.add_argument("--where", default="true", metavar="EXPRESSION", help=example)
    parser.add_argument("--count", action="store_true", help="print only the number of matches")
    parser.add_argument("--first", action="store_true", help="stop at the first match, which is a smallest")


def _orders(text: str) -> range:
    found = re.fullmatch(r"\s*([0-9]{1,30})\s*(?:(?:\.\.|-|:)\s*([0-9]{1,30})\s*)?", text)
    if not found or not (orders := range(int(found[1]), int(found[2] or found[1]) + 1)):
        raise argparse.ArgumentTypeError(f"{text} is neither a number nor a range such as 4..8")
    return orders


def _add_generate(parser: Parser) -> None:
    from explorer.algorithms.generators import FAMILIES, family_named

    calls = {
        name: " ".join([name, *(p.name.upper() for p in family.parameters)])
        for name, family in FAMILIES.items()
    }
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    parser.epilog = "families:\n" + "\n".join(
        f"  {calls[name]:48}{family.title}" for name, family in FAMILIES.items()
    )
    parser.add_argument(
        "family", metavar="FAMILY", type=_usage_errors(family_named), help="one of those below"
    )
    parser.add_argument(
        "parameters", metavar="PARAMETER", nargs="*", type=int, help="whole numbers; each has a default"
    )
    _add_seed(parser)
    _add_output(parser, "OUT", "the extension chooses the format")


_ADDERS: dict[str, Callable[[Parser], None]] = {
    "analyse": _add_analyse,
    "properties": lambda parser: _add_json(parser, "property"),
    "diameter": _add_diameter,
    "embed": _add_embed,
    "export": _add_export,
    "explain": _add_explain,
    "convert": _add_convert,
    "filter": _add_filter,
    "search": _add_search,
    "generate": _add_generate,
}


def _add_json(parser: Parser, each: str = "graph") -> None:
    parser.add_argument("--json", action="store_true", help=f"print one line of JSON for each {each}")


def _add_seed(parser: Parser) -> None:
    parser.add_argument(
        "--seed", type=_number(int, 0, math.inf), default=0, metavar="N", help="for all that is random"
    )


def _add_sample(parser: Parser) -> None:
    description = f"make {', '.join(SAMPLING_METHODS)} sample this share of the vertices, such as 0.3"
    parser.add_argument("--sample", type=_number(float, 0, 1), metavar="P", help=description)


def _add_output(parser: Parser, name: str, description: str) -> None:
    parser.add_argument("-o", "--output", required=True, metavar=name, help=description)


def _add_time_limit(parser: Parser) -> None:
    parser.add_argument(
        "--time-limit",
        type=_number(float, 0, math.inf),
        default=DEFAULT_TIME_LIMIT,
        metavar="SECONDS",
        help="for each graph's colouring and properties (default: %(default)g; inf for none)",
    )


def _add_figure(parser: Parser) -> None:
    group = parser.add_argument_group("the figure")
    length = _number(float, 20, 2000)
    group.add_argument("--layout", choices=list(LAYOUTS), help="default: the file's positions, else auto")
    group.add_argument(
        "--width", type=length, default=DEFAULTS.width_mm, metavar="MM", help="default: %(default)g"
    )
    group.add_argument(
        "--height", type=length, metavar="MM", help="the most for the drawing (default: the width)"
    )
    group.add_argument(
        "--dpi", type=_number(float, 36, 2400), default=DEFAULTS.dpi, help="for PNG (default: %(default)g)"
    )
    group.add_argument("--background", choices=BACKGROUNDS, default=DEFAULTS.background)
    group.add_argument("--labels", choices=LABEL_MODES, default=DEFAULTS.labels, help="auto: where they fit")
    group.add_argument("--no-legend", action="store_true")
    group.add_argument("--set-panels", action="store_true", help="each set also gets a panel of its own")
    group.add_argument("--no-close-up", action="store_true", help="a tiny witness gets no second panel")
    group.add_argument("--greyscale", "--grayscale", action="store_true")
    group.add_argument(
        "--tex-math", action="store_true", help="TikZ gets every $...$ unchecked: trusted files only"
    )
    _add_seed(parser)


def _add_reading(parser: Parser) -> None:
    group = parser.add_argument_group("reading, where the content does not tell")
    for field, (description, choices) in READ_FLAGS.items():
        group.add_argument(
            f"--{field}", choices=choices, metavar=field.upper(), help=description.replace("%", "%%")
        )


def _number(kind: Callable[[str], float], least: float, greatest: float) -> Callable[[str], float]:
    def number(text: str) -> float:
        value = kind(text)
        if not least <= value <= greatest:
            allowed = f"{least:g} or more" if greatest == math.inf else f"between {least:g} and {greatest:g}"
            raise argparse.ArgumentTypeError(f"{text} is not {allowed}")
        return value

    return number


def _usage_errors(convert: Callable[[str], Value]) -> Callable[[str], Value]:
    def converted(text: str) -> Value:
        try:
            return convert(text)
        except ExplorerError as error:
            raise argparse.ArgumentTypeError(str(error)) from error

    return converted
