"""How readily two sounds correspond, and one is dropped, before any data is seen."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from workbench.engine.characters.arrays import Doubles, Integers
from workbench.lexicon.sounds import VOWEL_SPACE, Category, Manner, Place, Sound

P = {
    "same": 0.7,
    "base": 0.7,
    "cc": 2.2,
    "place": 0.7,
    "placemax": 2.0,
    "manner": 1.0,
    "voice": 0.4,
    "vv": 1.5,
    "height": 0.4,
    "back": 0.3,
    "round": 0.2,
    "cv": -4.5,
    "glide": 0.0,
    "glided": 0.7,
    "syllabic": -0.5,
    "tone": 2.5,
    "tonex": -7.0,
    "unknown": -0.5,
    "throat": 1.0,
    "syl": 0.5,
    "stress": 0.3,
    "liquid": -3.0,
    "son": 1.0,
}

# Rows and columns in the order of `Manner`.
_MANNER_DISTANCE = np.array(
    [
        [0.0, 0.5, 0.9, 2.0, 2.0, 1.8, 1.8],
        [0.5, 0.0, 0.5, 2.4, 2.2, 2.2, 1.6],
        [0.9, 0.5, 0.0, 2.4, 2.0, 1.6, 1.0],
        [2.0, 2.4, 2.4, 0.0, 1.5, 1.8, 1.8],
        [2.0, 2.2, 2.0, 1.5, 0.0, 0.9, 1.0],
        [1.8, 2.2, 1.6, 1.8, 0.9, 0.0, 1.4],
        [1.8, 1.6, 1.0, 1.8, 1.0, 1.4, 0.0],
    ]
)
_PLACE_POSITION = dict(zip(Place, (0.0, 2.0, 2.5, 3.2, 3.9, 4.7, 5.2, 5.7, 6.0), strict=True))
_GLIDE_VOWELS = {Place.LABIAL: "u", Place.PALATAL: "i", Place.VELAR: "ɯ"}


def grouped(keys: Iterable[Hashable]) -> Integers:
    """The same small number for equal keys."""
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys])


def _features(sounds: Sequence[Sound]) -> Doubles:
    rows = []
    for s in sounds:
        vowel = s.vowel or (_GLIDE_VOWELS.get(s.place, "") if s.manner is Manner.GLIDE and s.place else "")
        manner = list(Manner).index(s.manner) if s.manner else 0
        place = _PLACE_POSITION[s.place] if s.place else 0.0
        category = list(Category).index(s.category)
        rows.append(
            (category, manner, place, s.voiced, *VOWEL_SPACE.get(vowel, (0, 0, 0)), s.syllabic, s.stressed)
        )
    return np.array(rows, np.float64).T


def likeness(sources: Sequence[Sound], targets: Sequence[Sound]) -> Doubles:
    """(sources, targets): the log odds that two sounds correspond, against their meeting by chance."""
    a, b = _features(sources)[:, :, None], _features(targets)[:, None, :]
    _, _, place, voice, height, back, rounding, _, stress = np.abs(a - b)
    consonant, vowel, syllable, tone, boundary, unknown = (
        (a[0] == k, b[0] == k) for k in range(len(Category))
    )
    manners = a[1].astype(int), b[1].astype(int)
    glide, nasal, lateral, rhotic = (
        (manners[0] == list(Manner).index(k), manners[1] == list(Manner).index(k))
        for k in (Manner.GLIDE, Manner.NASAL, Manner.LATERAL, Manner.RHOTIC)
    )

    place = np.minimum(P["place"] * place, P["placemax"])
    # Nasals and liquids change place freely, and any fricative may weaken to h.
    place = np.where(
        nasal[0] & nasal[1] | lateral[0] & lateral[1] | rhotic[0] & rhotic[1],
        np.minimum(place, P["son"] * 0.6),
        place,
    )
    throat = (a[2] > 5.5) & (manners[1] <= 2) | (b[2] > 5.5) & (manners[0] <= 2)
    place = np.where(throat, np.minimum(place, P["throat"]), place)
    consonants = P["cc"] - place - P["manner"] * _MANNER_DISTANCE[manners] - P["voice"] * voice
    vowels = P["height"] * height + P["back"] * back + P["round"] * rounding

    def either(x: tuple[Any, Any], y: tuple[Any, Any]) -> Any:
        return x[0] & y[1] | x[1] & y[0]

    liquid = (lateral[0] | rhotic[0], lateral[1] | rhotic[1])
    rules = [
        (either(boundary, boundary), 3.0),
        (either(tone, tone), P["tone"]),
        (unknown[0] | unknown[1], P["unknown"]),
        (tone[0] | tone[1], P["tonex"]),
        (either(vowel, vowel), P["vv"] - vowels),
        (either(syllable, syllable), consonants - P["syl"] * vowels),
        (either(vowel, syllable), -1.0 - vowels),
        (either(vowel, glide), P["glide"] - vowels * (1 + P["glided"])),
        (either(vowel, (a[7] > 0, b[7] > 0)) & (consonant[0] | consonant[1]), P["syllabic"]),
        (either(vowel, liquid), P["liquid"]),
        (vowel[0] | vowel[1], P["cv"]),
    ]
    odds = (
        np.select([rule[0] for rule in rules], [rule[1] for rule in rules], consonants) - P["stress"] * stress
    )
    bases = grouped(s.base for s in [*sources, *targets])
    return odds + P["base"] * (bases[: len(sources), None] == bases[len(sources) :])
