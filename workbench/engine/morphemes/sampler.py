"""The Bayesian segmenter: prefix* stem suffix*, with a sparse Dirichlet prior on each role's morphs.

It follows Schlinger et al. 2013, with one analysis for each distinct word. The last suffix has a role of
its own, and a new morph is drawn letter by letter, so that the priors need no tuning to a language.
"""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from workbench.engine.morphemes.kernels import LONGEST, Longs, Reals, number_spans, sweep
from workbench.engine.shards import map_shards
from workbench.lexicon.segments import Segments
from workbench.progress import Progress

PREFIX, STEM, SUFFIX, ENDING, EDGE = range(5)
_MAY_FOLLOW = {
    EDGE: [PREFIX, STEM],
    PREFIX: [PREFIX, STEM],
    STEM: [SUFFIX, ENDING, EDGE],
    SUFFIX: [SUFFIX, ENDING],
    ENDING: [EDGE],
}
# There are far more stems than affixes.
_CONCENTRATIONS = np.array([1.0, 1000.0, 1.0, 1.0])
SWEEPS, _COOLING, _AVERAGED = 24, 12, 6
_SPANS_BETWEEN_CHECKS = 200_000
_NO_CHANCES, _NO_DRAWS = np.zeros((0, EDGE)), np.zeros((0, 2))


@dataclass(frozen=True)
class Prior:
    # Letter probabilities are raised to this power. At 1, spelling a stem costs so much that rare stems
    # are pieced together from affixes.
    letter_cost: float
    # The chance of a cut between any two segments, before the lexicon has its say.
    leaning: float


def _length_weights() -> Reals:
    """By role and length. Affixes are Poisson; stems have a long tail, for compounds and loans."""
    weights = np.zeros((EDGE, LONGEST + 1))
    lengths = np.arange(1, LONGEST + 1)
    for role, extra in ((PREFIX, 1.0), (SUFFIX, 0.5), (ENDING, 0.5)):
        weights[role, 1:] = [math.exp(-extra) * extra**n / math.factorial(n) for n in range(LONGEST)]
    stems = lengths**3 * np.exp(-0.8 * lengths)
    weights[STEM, 1:] = stems / stems.sum() * 2.0 ** np.maximum(0, lengths - 7)
    return weights


_LENGTHS = _length_weights()


class Words:
    """Words of 1 to `LONGEST` segments as arrays, numbered as in `learned` where that is given."""

    def __init__(self, words: Sequence[Segments], progress: Progress, learned: "Words | None" = None) -> None:
        self.words = words
        self.lengths = np.array([len(word) for word in words], np.int64)
        self.starts = np.append(0, self.lengths.cumsum())
        self.span_starts = np.append(0, (self.lengths * (self.lengths + 1) // 2).cumsum())
        self.alphabet: dict[str, int]
        self.shares: Reals
        if learned:
            self.alphabet, self.shares = learned.alphabet, learned.shares
            self.keys: Longs = learned.keys
            self.numbers: np.ndarray = learned.numbers
        else:
            counts = Counter(segment for word in words for segment in word)
            self.alphabet = {segment: number for number, segment in enumerate(counts, 1)}
            self.shares = np.array([1, *counts.values()]) / (counts.total() + 1)
            size = 2 << int(self.span_starts[-1] + 1).bit_length()
            self.keys, self.numbers = np.zeros(size, np.int64), np.zeros(size, np.int32)
        self.letters = np.array([self.alphabet.get(s, 0) for word in words for s in word], np.int32)
        self.spans = np.zeros(self.span_starts[-1], np.int32)
        # Number 0 is any unknown string, and 1 the empty one.
        self.span_count = 2
        for block in self.blocks(np.arange(len(words))):
            progress.check()
            part = slice(block[0], block[-1] + 2)
            arrays = self.letters, self.starts[part], self.span_starts[part], self.spans
            self.span_count = number_spans(*arrays, self.keys, self.numbers, self.span_count, not learned)

    def blocks(self, order: Longs) -> list[Longs]:
        """`order` in pieces that each take a few hundredths of a second."""
        pieces = np.array_split(order, 1 + len(self.spans) // _SPANS_BETWEEN_CHECKS)
        return [piece for piece in pieces if len(piece)]


class Chain:
    """One run of the Gibbs sampler. `chances` is by position and role: that such a morph ends there."""

    def __init__(self, words: Words, prior: Prior, seed: Sequence[int]) -> None:
        self._words, self._prior = words, prior
        self._random = np.random.default_rng(seed)
        self._spelling = words.shares**prior.letter_cost
        self._counts, self._totals = np.zeros((words.span_count, EDGE)), np.zeros(EDGE)
        self._moves = np.zeros((EDGE + 1, EDGE + 1))
        for role, following in _MAY_FOLLOW.items():
            self._moves[role, following] = 1
        self._roles = np.full(len(words.letters), -1, np.int32)
        self.chances = np.zeros((len(words.letters), EDGE))

    def _sweep(self, words: Words, concentrations: Reals) -> "partial[None]":
        model = _LENGTHS, concentrations, self._counts, self._totals, self._moves
        return partial(
            sweep, words.starts, words.span_starts, words.spans, self._spelling[words.letters], *model
        )

    def _leaning(self, words: Words, given: Reals, heat: float = 0.0) -> Reals:
        leaning = np.full(len(given), self._prior.leaning + (0.9 - self._prior.leaning) * heat)
        # While all is cut, every common first letter would become a prefix, and stay one.
        leaning[words.starts[:-1]] = 0.55 - 0.35 * heat
        return np.where(np.isnan(given), leaning, given)

    def plan(self, number: int, given: Reals) -> "list[partial[None]]":
        """The steps of one sweep. Early sweeps cut freely and favour new morphs, then the chain cools."""
        words, heat = self._words, max(0.0, 1 - number / _COOLING)
        step = partial(
            self._sweep(words, _CONCENTRATIONS * 1e6**heat),
            self._leaning(words, given, heat),
            self._roles,
            self.chances if number >= SWEEPS - _AVERAGED else _NO_CHANCES,
            self._random.random((len(given), 2)),
        )
        return [partial(step, block) for block in words.blocks(self._random.permutation(len(words.words)))]

    def analyse(self, words: Words, given: Reals, progress: Progress) -> Reals:
        """The chances for words that the chain has not seen."""
        chances, roles = np.zeros((len(given), EDGE)), np.full(len(given), -1, np.int32)
        step = partial(self._sweep(words, _CONCENTRATIONS), self._leaning(words, given), roles, chances)
        for block in words.blocks(np.arange(len(words.words))):
            progress.check()
            step(_NO_DRAWS, block)
        return chances


def sample(words: Words, given: Reals, priors: Sequence[Prior], seed: int, progress: Progress) -> list[Chain]:
    """A chain for each prior. `given` is the chance of a cut at each position, or NaN for the prior's."""
    chains = [Chain(words, prior, (seed, number)) for number, prior in enumerate(priors)]
    for number in range(SWEEPS):
        for steps in zip(*(chain.plan(number, given) for chain in chains), strict=True):
            progress.step(number / SWEEPS)
            map_shards(lambda step: step(), steps)
    for chain in chains:
        chain.chances /= _AVERAGED
    return chains
