"""`workbench convert`: the same data in another format."""

from pathlib import Path
from typing import Annotated

import typer

from workbench.cli._files import load_lexicon, reads_lexicons
from workbench.cli._terminal import terminal_progress, warn
from workbench.errors import InputError, OutputError
from workbench.formats.options import ReadOptions

_OUT = "Ends in .csv, .tsv, .xlsx, .qlc (LingPy), .psa, .msa, .tr, .json (CLDF; or a folder) or .workbench."
_FORMAT = (
    "Overrules OUT's ending: csv, tsv, xlsx, cells (one segment per cell), wordlist, cldf, psa, msa, tr."
)


@reads_lexicons
def command(
    file: Annotated[Path, typer.Argument(metavar="IN", help="A word list, a dictionary or a project.")],
    out: Annotated[Path, typer.Argument(metavar="OUT", help=_OUT)],
    options: ReadOptions,
    kind: Annotated[str | None, typer.Option("--format", metavar="NAME", help=_FORMAT)] = None,
) -> None:
    """Write a file's data in another format, and say what that format cannot hold."""
    from workbench.formats import cldf, wordlists, writers
    from workbench.formats.reading import choose_pair
    from workbench.project import file as project_file
    from workbench.project.importing import lexicon_to_keep
    from workbench.project.opening import PROJECT
    from workbench.project.project import Project, restore_backup

    to_project = kind is None and out.suffix.lower() == project_file.SUFFIX
    if kind is not None and kind not in writers.FORMATS:
        raise OutputError(out, f"“{kind}” is not a format; the formats are {', '.join(writers.FORMATS)}")
    written = kind or (PROJECT if to_project else writers.format_of(out))
    reading = load_lexicon(file, options)
    lexicon = reading.lexicon
    if not lexicon.entries:
        raise InputError(file, "it holds no words")
    with terminal_progress(f"Writing {out.name}") as progress:
        if to_project and reading.format == PROJECT and options == ReadOptions():
            restore_backup(file, out, progress).close()
            return
        if to_project:
            Project.create(out, lexicon_to_keep(reading, progress), progress).close()
            lost = ["a project does not store a model's links; it aligns the words anew"] * any(
                found.confidence is not None for found in reading.aligned.values()
            )
        else:
            named = options.source or options.target
            if (
                not (kind or named)
                and written in writers.TABLES
                and reading.format in (wordlists.FORMAT, cldf.FORMAT)
            ):
                # A row for each word stays a row for each word.
                written = wordlists.FORMAT
            is_sets_table = reading.table and reading.table.find("target") is None
            pair = choose_pair(file, lexicon.languages, options, reading.pair) if named else None
            pair = pair or (None if is_sets_table else reading.pair)
            aligned = reading.aligned if pair in (None, reading.pair) else {}
            lost = writers.write_lexicon(out, lexicon, written, pair=pair, aligned=aligned, progress=progress)
    if reading.format == PROJECT and (records := project_file.read_contents(file)[0].records):
        lost.append(f"only the words and their marks are written, not the project's {', '.join(records)}")
    warn(f"{out}: {note}" for note in lost)
