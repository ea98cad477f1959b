"""The pair HMM, trained by EM on the words alone."""

from collections.abc import Iterator

import numpy as np

from workbench.engine.characters.arrays import Doubles, Floats, Integers
from workbench.engine.characters.encoding import FIRST_SOUND, Alphabet, Encoded
from workbench.engine.characters.priors import P, grouped, likeness
from workbench.engine.characters.weights import ZONES, Expectation, Features, Weights
from workbench.lexicon.sounds import Category, Manner, Sound
from workbench.progress import Progress

P.update(
    alpha=10.0,
    disc=0.7,
    kclass=3.0,
    kgap=5.0,
    kgapc=5.0,
    role=0.5,
    krole=5.0,
    grole=0.5,
    g0=0.1,
    g1=0.05,
    g2=0.12,
    ktr=50.0,
    ext=3.0,
    sw=0.3,
    bias=2.0,
    tau=0.4,
    sharp=1.0,
    krate=50.0,
    weak=2.0,
    gv=1.0,
    gt=0.3,
)


def kinds(alphabet: Alphabet) -> Integers:
    """0 for the edge of a word or morpheme, 1 for a vowel, 2 for the rest."""
    edges = (Category.BOUNDARY, Category.TONE)
    return np.array([0, *(0 if s.category in edges else 1 if s.is_vowel else 2 for s in alphabet.sounds[1:])])


def _droppable(s: Sound) -> float:
    if s.category is Category.TONE:
        return P["gt"]
    if s.manner is Manner.GLIDE or s.place in ("glottal", "pharyngeal"):
        return P["weak"]
    return P["gv"] if s.is_vowel else 1.0


class Estimator:
    """The M-step: from expected counts to weights, leaning on the prior where counts are few."""

    def __init__(self, words: Encoded, reverse: bool) -> None:
        alphabet = words.alphabet
        self.reverse, self.size = reverse, len(alphabet)
        own, self.kind = np.arange(self.size), kinds(alphabet)
        symbol, role = (None, own, None), (self.kind, self.kind, self.kind)
        self.roles = (int(self.kind.max()) + 1) ** 3
        self.features = Features.of(self.size, [(symbol, symbol), (role, role)], [symbol, role])
        self.prior = np.exp(likeness(alphabet.sounds, alphabet.sounds) + P["same"] * np.eye(self.size))
        boundary = own < FIRST_SOUND
        self.allowed = boundary[:, None] == boundary
        self.prior *= self.allowed
        self.frequency = words.frequency + 0.01
        self.family = np.eye(self.size)[grouped(s.base[:1] for s in alphabet.sounds)]
        self.family = self.family[:, self.family.any(axis=0)]
        self.droppable = np.array([_droppable(s) for s in alphabet.sounds])

    def start(self) -> Weights:
        return self.maximise(
            Expectation(np.zeros(self.features.size), np.zeros((3, 3)), np.zeros(0, np.float32))
        )

    def maximise(self, expected: Expectation) -> Weights:
        links, role_links, gaps, role_gaps = self.features.tables(expected.counts)
        links, gaps = links.reshape(self.size, -1), gaps.reshape(2, -1, ZONES)
        role_links, role_gaps = role_links.reshape(self.roles, -1), role_gaps.reshape(2, -1, ZONES)
        linked = np.stack([links.sum(axis=1), links.sum(axis=0)])
        seen = linked + gaps.sum(axis=2)
        share = self.frequency / self.frequency.sum(axis=1, keepdims=True)

        # Gaps by symbol, backing off to the symbol anywhere, and to its family.
        overall = (gaps.sum(axis=(1, 2)) + 1)[:, None] / (seen.sum(axis=1) + 8)[:, None]
        rate = np.minimum(overall * self.droppable / (share @ self.droppable)[:, None], 0.9)
        dropped = gaps.sum(axis=2)
        rate = rate * (
            ((dropped @ self.family + P["kgapc"]) / ((rate * seen) @ self.family + P["kgapc"]))
            @ self.family.T
        )
        rate = np.minimum((dropped + P["kgap"] * rate / overall) / (seen + P["kgap"] / overall), 0.98)
        zone_share = (gaps.sum(axis=1) + 1) / (gaps.sum(axis=(1, 2)) + 3)[:, None]
        zones = (gaps + P["kgap"] * zone_share[:, None]) / (dropped + P["kgap"])[:, :, None]
        gap_odds = rate[:, :, None] * zones
        gap_odds /= np.einsum("ks,ksz->kz", share, gap_odds)[:, None]
        kept = (1 - rate) / ((1 - rate) * share).sum(axis=1, keepdims=True)

        if self.reverse:
            link_odds = (
                self._conditional(links.T, self.prior.T, share[0] * kept[0]) / share[0] * kept[1][:, None]
            ).T
        else:
            link_odds = self._conditional(links, self.prior, share[1] * kept[1]) / share[1] * kept[0][:, None]
        link_odds = np.where(self.allowed, np.clip(link_odds, 1e-6, 1e4), -1.0)

        # Context: how much more often two roles meet than their kinds alone would have it.
        k = round(self.roles ** (1 / 3))
        middle = np.eye(k)[np.arange(self.roles) // k % k]
        by_kind = middle.T @ role_links @ middle
        rows, columns = role_links.sum(axis=1), role_links.sum(axis=0)
        chance = np.outer(rows, columns) * (
            middle @ (by_kind / (np.outer(by_kind.sum(1), by_kind.sum(0)) + 1e-9)) @ middle.T
        )
        role_odds = ((role_links + P["krole"]) / (chance + P["krole"])) ** P["role"]
        role_odds /= ((role_odds * role_links).sum() + 1) / (role_links.sum() + 1)
        role_seen = np.stack([rows, columns]) + role_gaps.sum(axis=2)
        role_dropped = role_gaps.sum(axis=2)
        gap_chance = role_seen * (((role_dropped @ middle) / (role_seen @ middle + 1e-9)) @ middle.T)
        role_gap_odds = ((role_dropped + P["krole"]) / (gap_chance + P["krole"])) ** P["grole"]
        role_gap_odds = np.repeat(role_gap_odds[:, :, None], ZONES, axis=2)

        moves = expected.transitions
        pairs = moves[0].sum() - links.sum()
        chances = np.array([pairs, max(links.sum() - pairs, 0), pairs])
        rates = (gaps.sum(axis=1) + P["krate"] * np.array([P["g0"], P["g1"], P["g2"]])) / (
            chances + gaps.sum(axis=1) + P["krate"]
        )
        prior = np.array([[1, 1, 1], [1, P["ext"], P["sw"]], [1, P["sw"], P["ext"]]])
        by_chance = np.outer(moves.sum(axis=1), moves.sum(axis=0)) / (moves.sum() + 1e-9)
        transitions = (moves + P["ktr"] * prior) / (by_chance + P["ktr"])
        values = np.concatenate([t.ravel() for t in (link_odds, role_odds, gap_odds, role_gap_odds)])
        related = sigmoid(expected.evidence).sum(dtype=np.float64)
        bias = np.log((related + 8) / (np.isfinite(expected.evidence).sum() - related + 2))
        return Weights(self.features, values.astype(np.float32), transitions, rates, float(bias))

    def _conditional(self, links: Doubles, prior: Doubles, share: Doubles) -> Doubles:
        totals = links.sum(axis=1, keepdims=True)
        guess = prior * share
        guess /= guess.sum(axis=1, keepdims=True)
        family = self.family
        seen, expected = family.T @ links @ family, family.T @ (guess * totals) @ family
        guess *= family @ ((seen + P["kclass"]) / (expected + P["kclass"])) @ family.T
        guess /= guess.sum(axis=1, keepdims=True)
        firm = np.maximum(links - P["disc"], 0)
        return (firm + (totals - firm.sum(axis=1, keepdims=True) + P["alpha"]) * guess) / (
            totals + P["alpha"]
        )


def train(words: Encoded, iterations: int, reverse: bool, progress: Progress) -> Iterator[Weights]:
    """The model at the start, then after each iteration."""
    estimator = Estimator(words, reverse)
    weights = estimator.start()
    yield weights
    for iteration in range(iterations):
        progress.step(iteration / iterations, "Learning from the words")
        weights = estimator.maximise(weights.expect(words, progress, by_relatedness=True))
        yield weights


def sigmoid(odds: Floats) -> Floats:
    return np.exp(-np.logaddexp(0, -odds))
