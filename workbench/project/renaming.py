"""Giving languages new names."""

from collections.abc import Mapping
from dataclasses import replace

from workbench.lexicon.entries import Lexicon
from workbench.progress import SILENT, Progress
from workbench.project.edits import Edit


def rename_languages(lexicon: Lexicon, names: Mapping[str, str], progress: Progress = SILENT) -> Edit:
    """`names` gives every language's new name, each a different one."""
    entries = {}
    for entry in lexicon.entries:
        progress.check()
        renamed = replace(
            entry, words={names[old]: word for old, word in entry.words.items()}, annotations={}
        )
        for (source, target), annotation in entry.annotations.items():
            renamed = renamed.with_annotation(names[source], names[target], annotation)
        entries[entry.key] = renamed
    return Edit("name the languages", entries=entries, languages=tuple(names.values()))
