"""Aligning the words of sentence pairs, at the level of words and of stems (Wang, Lü and Liu 2011)."""

from collections.abc import Sequence

import numpy as np

from workbench.engine.sentences.alignments import WordAlignments
from workbench.engine.sentences.layout import Bytes, Layout
from workbench.engine.sentences.levels import Level, Levels
from workbench.engine.sentences.priors import CognateCells, prior_counts
from workbench.engine.sentences.settings import TextSettings
from workbench.engine.sentences.spelling import likeness
from workbench.engine.sentences.training import find_pairs, weighted_matrix
from workbench.engine.sentences.tuning import tune
from workbench.lexicon.entries import WordPair
from workbench.lexicon.sentences import SentencePair
from workbench.progress import SILENT, Progress


def align_sentences(
    pairs: Sequence[SentencePair],
    settings: TextSettings = TextSettings(),  # noqa: B008
    *,
    lexicon: Sequence[WordPair] = (),
    progress: Progress = SILENT,
) -> WordAlignments:
    """Train on `pairs` and align them. `lexicon` holds known translations.

    Marked links choose λ and the threshold, and nothing else: the matrices never see them.
    """
    progress.step(0, "Finding stems")
    layout = Layout.of(pairs)
    levels = Levels(pairs, layout, progress)
    words = levels.words
    stems = levels.stems(settings, progress.part(0, 0.3))
    word_pairs = find_pairs(layout, words.vocabulary, progress)
    cognates = CognateCells()
    if settings.cognates:
        scores = likeness(words.vocabulary.names, word_pairs.ends, progress)
        cognates = CognateCells.of(layout, word_pairs, scores)

    def matrix(level: Level, turn: int) -> Bytes:
        share = 0.7 / (len(stems) + 1)
        part = progress.part(0.3 + share * turn, 0.3 + share * (turn + 1))
        part.step(0, "Aligning words" if level is words else "Aligning stems")
        found = word_pairs if level is words else find_pairs(layout, level.vocabulary, part)
        prior = prior_counts(level, found, cognates, lexicon, part)
        return weighted_matrix(layout, level.vocabulary, found, prior, part)

    stem_sum = np.full(layout.cells[-1], len(stems) // 2, np.uint16)
    for turn, level in enumerate(stems):
        stem_sum += matrix(level, turn)
    word_matrix = matrix(words, len(stems))
    stem_matrix = (stem_sum // len(stems)).astype(np.uint8) if stems else word_matrix
    shown = stems[0] if stems else words
    alignments = WordAlignments(layout, words.vocabulary, shown.vocabulary, word_matrix, stem_matrix)
    marked = {n: pair.marked for n, pair in enumerate(pairs) if pair.marked is not None}
    return tune(alignments, marked, settings, progress).alignments
