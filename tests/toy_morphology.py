"""Two invented languages whose morphs are known: each pair is a frame around a stem."""

import random

from tests.building import lexicon

_random = random.Random(0)
STEMS = sorted(
    {
        "".join(_random.choice(sounds) for sounds in ("bdfgkprs", "aeio", "bdfgkprs", "aeio", "bdfgkprs"))
        for _ in range(24)
    }
)
# Prefix and suffix of the source word, then of the target word. The negative is a circumfix.
FRAMES = [
    ("", "u", "", "o"),
    ("", "ech", "", "et"),
    ("ye", "u", "zi", "o"),
    ("ye", "ech", "zi", "et"),
    ("al", "um", "ay", "on"),
    ("al", "echm", "ay", "etn"),
]


def inflected(stem, frame):
    return frame[0] + stem + frame[1], frame[2] + stem.replace("k", "x") + frame[3]


def segments(pair):
    return tuple(map(tuple, pair))


MISSING = [inflected(STEMS[0], FRAMES[1]), inflected(STEMS[1], FRAMES[4])]
PAIRS = [pair for stem in STEMS for frame in FRAMES if (pair := inflected(stem, frame)) not in MISSING]
LEXICON = lexicon(*map(" ".join, PAIRS))
