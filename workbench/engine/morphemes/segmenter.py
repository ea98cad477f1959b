"""Splitting the words of one language into prefixes, a stem and suffixes."""

import random
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby, pairwise

import numpy as np

from workbench.engine.morphemes.kernels import LONGEST, Reals
from workbench.engine.morphemes.sampler import STEM, Prior, Words, sample
from workbench.lexicon.segments import BOUNDARIES, WORD_BOUNDARY, Segments
from workbench.lexicon.splits import KnownCuts, Split, typed_cuts
from workbench.progress import SILENT, Progress

Known = Mapping[Segments, KnownCuts]

# A chain stays near one way of cutting the language, so several are averaged.
_PRIORS = (Prior(0.65, 0.65), Prior(0.7, 0.7), Prior(0.6, 0.7))
_CUT_ABOVE = 0.45
# More words teach nothing new; the rest are split as unseen words are.
_MOST_LEARNED = 50_000


def _pieces(phrase: Segments) -> list[tuple[int, Segments]]:
    """The words of a phrase that can be analysed, each with its offset."""
    if WORD_BOUNDARY not in phrase:
        return [(0, phrase)] if 0 < len(phrase) <= LONGEST else []
    runs = groupby(range(len(phrase)), lambda at: phrase[at] == WORD_BOUNDARY)
    places = [list(run) for is_space, run in runs if not is_space]
    return [(run[0], phrase[run[0] : run[-1] + 1]) for run in places if len(run) <= LONGEST]


def _distinct_pieces(phrases: Iterable[Segments]) -> list[Segments]:
    return sorted({word for phrase in phrases for _, word in _pieces(phrase)})


def _given(words: Words, known: Known) -> Reals:
    """By position: 1 at a known cut, 0 at a known join, NaN elsewhere."""
    given = np.full(len(words.letters), np.nan)
    for word, start in zip(words.words, words.starts.tolist(), strict=False):
        if word in known:
            given[[start + cut - 1 for cut in known[word].cuts]] = 1
            given[[start + join - 1 for join in known[word].joins]] = 0
        if not BOUNDARIES.isdisjoint(word):
            given[[start + cut - 1 for cut in typed_cuts(word)]] = 1
    return given


class Segmenter:
    """What was learned from a list of words. It splits those, and any others."""

    def __init__(self, phrases: Sequence[Segments], known: Known, seed: int, progress: Progress) -> None:
        self._known = known
        known_words = {
            word: KnownCuts(
                *(frozenset(at - offset for at in places if 0 < at - offset < len(word)) for places in said)
            )
            for phrase, said in known.items()
            for offset, word in _pieces(phrase)
        }
        others = [word for word in _distinct_pieces(phrases) if word not in known_words]
        if len(others) > _MOST_LEARNED:
            others = random.Random(seed).sample(others, _MOST_LEARNED)
        self._words = words = Words([*sorted(known_words), *others], progress)
        self._chains = sample(words, _given(words, known_words), _PRIORS, seed, progress.part(0, 0.95))
        self._analyses: dict[Segments, Split] = {}
        self._decide(words, [chain.chances for chain in self._chains], progress)
        self.splits = self.split_all(phrases, progress)

    def _decide(self, words: Words, chances: Sequence[Reals], progress: Progress) -> None:
        mean = np.mean(chances, axis=0)
        is_cut = (mean.sum(axis=1) > _CUT_ABOVE).tolist()
        stem_ended = np.append(0, mean[:, STEM].cumsum()).tolist()
        for word, start in zip(words.words, words.starts.tolist(), strict=False):
            progress.check()
            cuts = tuple(at for at in range(1, len(word)) if is_cut[start + at - 1])
            stem = max(
                pairwise((0, *cuts, len(word))),
                key=lambda span: (
                    word[span[0]] not in BOUNDARIES,
                    stem_ended[start + span[1]] - stem_ended[start + span[0]],
                ),
            )
            self._analyses[word] = Split(word, cuts, *stem)

    def split_all(self, phrases: Sequence[Segments], progress: Progress = SILENT) -> list[Split]:
        """Much quicker than `split` on each, for words that are new."""
        unseen = [word for word in _distinct_pieces(phrases) if word not in self._analyses]
        for first in range(0, len(unseen), 10_000):
            words = Words(unseen[first : first + 10_000], progress, self._words)
            given = _given(words, {})
            self._decide(words, [chain.analyse(words, given, progress) for chain in self._chains], progress)
        return [self._analyses.get(phrase) or self._assemble(phrase) for phrase in phrases]

    def split(self, word: Segments) -> Split:
        return self._analyses.get(word) or self.split_all([word])[0]

    def _assemble(self, phrase: Segments) -> Split:
        """A phrase's stem is the longest of its words' stems. A word too long to analyse stays whole."""
        cuts, stems = typed_cuts(phrase) | self._known.get(phrase, KnownCuts()).cuts, []
        for offset, word in _pieces(phrase):
            split = self._analyses[word]
            cuts.update(offset + cut for cut in split.cuts)
            stems.append((offset + split.stem_start, offset + split.stem_end))
        stems = stems or list(pairwise((0, *sorted(cuts), len(phrase))))
        return Split(phrase, tuple(sorted(cuts)), *max(stems, key=lambda span: span[1] - span[0]))


def segment_words(
    words: Sequence[Segments], *, known: Known | None = None, seed: int = 0, progress: Progress = SILENT
) -> Segmenter:
    """Learn from `words`, whose splits are then in `.splits`. Neither their order nor repeats matter."""
    return Segmenter(words, known or {}, seed, progress)
