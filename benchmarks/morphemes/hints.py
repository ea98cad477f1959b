"""The keys that the simulated annotator needs, with and without learned affixes among the suggestions."""

from collections import Counter
from collections.abc import Iterator
from functools import partial

from benchmarks.annotating import annotate, finished, unmarked
from benchmarks.characters.data import amharic_tigrinya
from benchmarks.common import print_table
from workbench.engine.annotating.suggestions import Suggester
from workbench.engine.characters.live import LiveAligner
from workbench.engine.morphemes.hints import AffixHints

# How many pairs are done each time that the suggestions are learned again.
LESSONS = 0, 2, 5, 10, 20, 35, 50, 100


def rows(script: str) -> Iterator[list[object]]:
    gold, others = amharic_tigrinya(script)
    aligner, hints, keys = LiveAligner(), AffixHints(), Counter[tuple[bool, bool]]()
    for done, until in zip(LESSONS, (*LESSONS[1:], len(gold)), strict=True):
        pairs = [*map(finished, gold[:done]), *unmarked(gold[done:]), *others]
        result = aligner.update(pairs, curves=False)
        for affixes in (), hints.find(pairs, result.held_out.links):
            suggester = Suggester.learn(pairs, result.held_out, affixes)
            for n in range(done, until):
                links, posteriors = result.alignments.links(n), result.alignments.posteriors(n)
                used = annotate(gold[n], partial(suggester.suggest, links=links, posteriors=posteriors))
                keys[n >= 50, bool(affixes)] += sum(
                    used[key] for key in ("marked", "dropped", "accepted_one", "accepted")
                )
    for late, name in (False, "the first 50"), (True, "the rest"):
        yield [script, name, keys[late, False], keys[late, True]]


def report() -> None:
    header = ["Am–Ti gold", "pairs", "keys without affixes", "keys with"]
    print_table(header, (row for script in ("geez", "phonemic") for row in rows(script)))
