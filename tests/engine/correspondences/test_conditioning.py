import random

from tests.building import entry
from workbench.engine.correspondences.conditioning import find_rules
from workbench.engine.correspondences.kinds import Fold
from workbench.engine.correspondences.table import count_correspondences


def rules(lines, fold=Fold.NONE, **options):
    pairs = [entry(line).pair("source", "target") for line in lines]
    links = [tuple((k, k) for k in range(len(pair.target.segments))) for pair in pairs]
    table = count_correspondences(pairs, links.__getitem__, fold=fold)
    return table, {str(rule): rule for rule in find_rules(table, **options)}


def test_a_fricative_after_vowels_with_its_exception():
    lines = [f"{v}k{w} {v}x{w}" for v in "aeiou" for w in "aeiou"] + ["aka aga"]
    lines += [f"{c}k{w} {c}k{w}" for c in ("", "s", "n", "r") for w in "aeiou"] + ["ska sxa"]
    table, found = rules(lines)
    assert set(found) == {"k : x / V_", "k : k / {#,C}_"}
    rule = found["k : x / V_"]
    assert rule.cells() == ("k : x / V_", 25, 26, "g ×1", 1, "k")
    assert [e.pair.target.text for e in table.examples(rule.exceptions)] == ["aga"]
    assert [e.pair.target.text for e in table.examples(rule.elsewhere)] == ["sxa"]


def test_a_segment_lost_at_the_end_of_the_word():
    lines = [f"p{v}t p{v}" for v in "aeiou"] * 3 + [f"p{v}t{w} p{v}t{w}" for v in "aeiou" for w in "arn"]
    assert "t : ∅ / _#" in rules(lines)[1]


def test_the_environment_may_survive_in_the_source_only():
    lines = [f"k{v} ʃa" for v in "ie"] * 10 + [f"k{v} ka" for v in "aou"] * 7
    assert "k : ʃ" in rules(lines)[1]
    assert "k : ʃ / _[front]" in rules(lines, in_source=True)[1]


def test_geez_rows_are_conditioned_by_the_vowel_of_the_syllable_before():
    lines = [f"{s}{k} {s}{x}" for s in "በሱሚላሮ" for k, x in zip("ከኩካ", "ኸኹኻ", strict=True)]
    lines += [f"{s}{k} {s}{k}" for s in ("", "ን", "ስ", "ር") for k in "ከኩካ"]
    assert "ከ : ኸ / V_" in rules(lines, Fold.ROWS)[1]


def test_free_variation_gets_no_environment():
    chance = random.Random(1)
    around = [chance.choices("aeiouptsmnlr", k=2) for _ in range(400)]
    assert set(rules([f"{a}k{b} {a}{chance.choice('kx')}{b}" for a, b in around])[1]) == {"k : k", "k : x"}
