"""What each command does."""

import json
import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from explorer import formats, query
from explorer.algorithms import distances
from explorer.algorithms.hulls import HULLS, Hull
from explorer.algorithms.layout.auto import LARGEST_STUDIED
from explorer.algorithms.layout.placing import laid_out
from explorer.algorithms.small.batch import Batch
from explorer.api import named_diameter
from explorer.cli.arguments import figure_options, read_options
from explorer.cli.report import analysis_lines, diameter_line
from explorer.cli.terminal import note, say
from explorer.explain.highlights import highlight_picture, needed
from explorer.figure.export import FIGURE_FORMATS, export_figure, export_slides, export_steps, figure_format
from explorer.figure.shown_by import chosen_by, computed_marks, takes_the_colours, with_columns
from explorer.formats import graph6
from explorer.formats.files.batches import graph6_lines, read_batches
from explorer.model.document import Document
from explorer.model.values import needed_results
from explorer.properties import PROPERTIES
from explorer.properties.analysis import size_summary
from explorer.properties.scheduler import analyse
from explorer.query.search import none_found, search
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import Progress
from explorer.runtime.words import counted


def _source(arguments: Namespace) -> Any:
    return sys.stdin.buffer if arguments.file == "-" else arguments.file


def _documents(arguments: Namespace, progress: Progress, tell_notes: bool = True) -> Iterator[Document]:
    told: set[str] = set()
    document = None
    for document in formats.read_documents(_source(arguments), read_options(arguments), progress):
        if tell_notes and document.notes:
            _tell_notes(document, told)
        yield document
    if document is None:
        raise ExplorerError(
            f"{'standard input' if arguments.file == '-' else arguments.file}: there is no graph in it"
        )


def _document(arguments: Namespace, progress: Progress) -> Document:
    document = formats.read_document(_source(arguments), read_options(arguments), progress)
    _tell_notes(document, set())
    return document


def _tell_notes(document: Document, told: set[str]) -> None:
    for text in document.notes:
        if text not in told:
            told.add(text)
            note(text)


def _say_graph6(document: Document, progress: Progress) -> None:
    """A long line is printed in pieces, and so never stands in memory whole."""
    if warning := graph6.size_warning(document.graph):
        note(warning)
    if document.graph.n <= graph6.LARGEST_SHORT_ORDER:
        say(formats.graph6_line(document.graph))
    else:
        sys.stdout.writelines(graph6.write_graph6(document, progress))


def _say_json(value: object) -> None:
    say(json.dumps(value, ensure_ascii=False))


def _analyse(arguments: Namespace, progress: Progress) -> None:
    for index, document in enumerate(_documents(arguments, progress, tell_notes=False)):
        analysis = replace(
            analyse(document.graph, arguments.only, arguments.time_limit, progress), notes=document.notes
        )
        if arguments.json:
            _say_json(analysis.to_json())
        else:
            heading = f"\nGraph {index + 1}: " if index else ""
            say(heading + "\n".join(analysis_lines(analysis)))


def _properties(arguments: Namespace, progress: Progress) -> None:
    for name, row in PROPERTIES.items():
        kind = "class" if row.is_class else "number"
        if arguments.json:
            _say_json({"name": name, "type": kind, "definition": row.definition})
        else:
            say(f"{name:21}{kind:8}{row.definition}")


def _diameter(arguments: Namespace, progress: Progress) -> None:
    for document in _documents(arguments, progress):
        found = distances.diameter(
            document.graph, arguments.method, arguments.seed, progress, sample=arguments.sample
        )
        if arguments.json:
            named = named_diameter(document.graph, found)
            _say_json({"diameter": named.value, "pair": named.pair, "method": named.method})
        else:
            say(diameter_line(document.graph, found))


def _embed(arguments: Namespace, progress: Progress) -> None:
    from explorer.explain.constructions import built_document, construct
    from explorer.explain.hulls import overview

    if arguments.into != "planar" and arguments.construction:
        raise ExplorerError(f"--construction is for --into planar; a {HULLS[arguments.into]} has only one")
    is_figure = Path(arguments.output).suffix.lower()[1:] in FIGURE_FORMATS
    holds = None if is_figure else formats.output_format(arguments.output).holds
    document = _document(arguments, progress)
    name = (arguments.construction or "compact") if arguments.into == "planar" else arguments.into
    if is_figure and document.positions is None and document.graph.n <= LARGEST_STUDIED:
        document = laid_out(document, progress=progress)
    built = construct(name, document, progress=progress)
    # Other programs draw edges straight, so only our own format gets arcs.
    drawn, bent = holds is None or holds.positions, holds is None or holds.annotations
    result = built_document(built, document, drawn, progress, bent)
    if not is_figure:
        formats.write_document(result, arguments.output, progress=progress, tell=note)
    elif isinstance(built, Hull):
        export_figure(result, arguments.output, overview(built, result), progress=progress)
    else:
        export_figure(result, arguments.output, progress=progress)
    kind = built.noun if isinstance(built, Hull) else "planar absolute retract"
    say(f"{arguments.output}: a verified {kind} of {size_summary(built.graph)}")


def _export(arguments: Namespace, progress: Progress) -> None:
    figure_format(arguments.output)
    document = _document(arguments, progress)
    for aspect in ("label", "colour", "size"):
        if (column := getattr(arguments, f"{aspect}_by")) is not None:
            document = replace(document, shown_by=chosen_by(document, aspect, column))
    names = document.highlights if arguments.show is None else arguments.show
    tasks = {*needed(names), *needed_results(document.shown_by.columns, document.attributes("vertex"))}
    # On a first run this goes on in Python while the compiler starts, whereas the layout must wait for it.
    analysis = analyse(document.graph, sorted(tasks), arguments.time_limit, progress)
    document = laid_out(document, arguments.layout, arguments.seed, progress)
    picture = highlight_picture(analysis, names, document.focus, progress)
    if arguments.colour_by is not None and takes_the_colours(picture.marks):
        note("a highlight colours the vertices, so --colour-by changes nothing.")
    picture = with_columns(picture, computed_marks(document, analysis))
    export_figure(document, arguments.output, picture, figure_options(arguments, arguments.caption), progress)


def _explain(arguments: Namespace, progress: Progress) -> None:
    from explorer.explain.walkthroughs import walk_through

    document = laid_out(_document(arguments, progress), arguments.layout, arguments.seed, progress)
    steps = walk_through(document, arguments.algorithm, arguments.seed, progress, arguments.sample)
    tasks = needed_results(document.shown_by.columns, document.attributes("vertex"))
    computed = computed_marks(document, analyse(document.graph, tasks, progress=progress))
    steps = [with_columns(step, computed) for step in steps]
    options = figure_options(arguments, caption=True)
    folder = Path(arguments.output)
    if arguments.to == "slides":
        export_slides(document, steps, folder / "slides.pdf", options, progress)
    else:
        export_steps(document, steps, folder, arguments.algorithm, arguments.to, options, progress)
    say(f"{arguments.output}: {counted(len(steps), 'step')}")


def _convert(arguments: Namespace, progress: Progress) -> None:
    documents = _documents(arguments, progress)
    if arguments.layout is not None:
        if not (kind := formats.output_format(arguments.output)).holds.positions:
            raise ExplorerError(f"--layout is of no use here: {kind.title} holds no positions")
        documents = (laid_out(each, arguments.layout, arguments.seed, progress) for each in documents)
    formats.write_documents(documents, arguments.output, progress=progress, tell=note)


def _filter(arguments: Namespace, progress: Progress) -> None:
    wanted, matches, seen, quiet = query.parse(arguments.where), 0, 0, progress.unheard()
    told: set[str] = set()
    for item in read_batches(_source(arguments), read_options(arguments), progress):
        if isinstance(item, Document):
            _tell_notes(item, told)
            seen += 1
            if wanted.matches(item.graph, progress):
                matches += 1
                if not arguments.count:
                    _say_graph6(item, progress)
            if seen % 500 == 0:
                progress.report(None, f"{matches:,} of {seen:,} graphs match")
            continue
        for places, done in wanted.matching(item, quiet):
            matches += len(places)
            if len(places) and not arguments.count:
                say("\n".join(graph6_lines(Batch(item.rows[places]))))
            progress.report(None, f"{matches:,} of {seen + done:,} graphs match")
        seen += len(item)
    if arguments.count:
        say(str(matches))


def _search(arguments: Namespace, progress: Progress) -> None:
    count = 0
    for found in search(arguments.vertices, query.parse(arguments.where), arguments.among, progress):
        matches = Batch(found.matches.rows[: 1 if arguments.first else None])
        count += len(matches)
        if len(matches) and not arguments.count:
            say("\n".join(graph6_lines(matches)))
            sys.stdout.flush()
        if count and arguments.first:
            break
    if arguments.count:
        say(str(count))
    elif not count:
        note(none_found(arguments.vertices, arguments.among))


def _generate(arguments: Namespace, progress: Progress) -> None:
    from explorer.algorithms.generators import generate

    is_graph6 = formats.output_format(arguments.output).name == "graph6"
    document = generate(arguments.family.name, arguments.parameters, arguments.seed, progress)
    if is_graph6 and (warning := graph6.size_warning(document.graph)):
        note(warning)
    formats.write_document(document, arguments.output, progress=progress)


RUNNERS: dict[str, Callable[[Namespace, Progress], None]] = {
    "analyse": _analyse,
    "properties": _properties,
    "diameter": _diameter,
    "embed": _embed,
    "export": _export,
    "explain": _explain,
    "convert": _convert,
    "filter": _filter,
    "search": _search,
    "generate": _generate,
}
