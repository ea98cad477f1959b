"""Learning from marks: corrections to the HMM's weights that make the marked alignments more probable."""

from dataclasses import replace

import numpy as np

from workbench.engine.characters.encoding import NO_MARKS, Alphabet, Encoded
from workbench.engine.characters.hmm import kinds
from workbench.engine.characters.priors import P, grouped
from workbench.engine.characters.weights import Features, Weights
from workbench.progress import Progress

P.update(steps=10, eta=0.3, eps=0.05, l2=0.1)
_TABLE_SIZE = 1 << 14


def correction_features(alphabet: Alphabet) -> Features:
    own, kind = np.arange(len(alphabet)), kinds(alphabet)
    group = grouped(sound.sound_class for sound in alphabet.sounds)
    symbol, role, sound_class = (None, own, None), (kind, kind, kind), (None, group, None)
    links = [(symbol, symbol), (role, role), (sound_class, sound_class)]
    return Features.of(len(own), links, [symbol, role, (own, own, None), (None, own, own)], _TABLE_SIZE)


def teach(base: Weights, corrections: Features, marked: Encoded, progress: Progress) -> Weights:
    if not len(marked.alignable):
        return base
    free, first = replace(marked, marks=NO_MARKS), len(base.values)
    values = np.concatenate([base.values, np.ones(corrections.size, np.float32)])
    weights = replace(base, features=base.features + corrections, values=values)
    logs, squares = np.zeros(corrections.size), np.full(corrections.size, P["eps"])
    for _ in range(int(P["steps"])):
        slope = (weights.expect(marked, progress).counts - weights.expect(free, progress).counts)[first:]
        slope -= P["l2"] * logs
        squares += slope**2
        logs += P["eta"] * slope / np.sqrt(squares)
        values[first:] = np.exp(logs)
    return weights
