import pytest

from workbench.errors import InputError

LIFT = """<?xml version="1.0" encoding="UTF-8"?>
<lift version="0.13">
<entry><lexical-unit><form lang="es"><text>perro</text></form></lexical-unit>
<sense><grammatical-info value="Noun"/><gloss lang="fr"><text>chien</text></gloss>
<gloss lang="en"><text>d<span>o</span>g</text></gloss>
<subsense><gloss lang="en"><text>scoundrel</text></gloss></subsense></sense></entry>
<entry dateDeleted="2020-01-01"/>
<entry><sense/></entry>
<entry><citation><form lang="es"><text>año</text></form></citation>
<sense><definition><form lang="en"><text>year</text></form></definition></sense></entry>
</lift>"""
TOOLBOX = r"""\_sh v3.0 400 MDF

\lx cane
\ps n
\ge dog
\gn chien
\dt 2020

\lx anno
\de solar
 year
"""


def summary(reading):
    return [
        (*(w.text for w in e.words.values()), e.meaning, dict(e.columns)) for e in reading.lexicon.entries
    ]


def test_lift_gives_headword_gloss_and_part_of_speech(read):
    reading = read(LIFT)
    assert summary(reading) == [
        ("perro", "dog; scoundrel", {"pos": "Noun", "gloss (fr)": "chien"}),
        ("año", "year", {}),
    ]
    assert (reading.lexicon.languages, reading.warnings) == (
        ("es",),
        ("row 8: skipped, as the entry has no headword",),
    )


@pytest.mark.parametrize("encoding", ["utf-16", "windows-1252"])
def test_lift_is_read_in_the_encoding_that_it_declares(read, encoding):
    assert read(LIFT.replace("UTF-8", encoding).encode(encoding)).lexicon == read(LIFT).lexicon


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('<!DOCTYPE lift [<!ENTITY a "b">]><lift>&a;</lift>', "XML entities"),
        ("<lift>" + "<sense>" * 200, "nested more than 100 deep"),
        (LIFT[:-30], "row 10: the XML is damaged"),
        ("<?xml version='1.0'?><document/>", "not a LIFT dictionary"),
    ],
)
def test_bad_xml_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_toolbox_gives_headword_gloss_and_part_of_speech(read):
    expected = [("cane", "dog", {"pos": "n", "gloss (national)": "chien"}), ("anno", "solar year", {})]
    assert summary(read(TOOLBOX)) == expected


def test_two_dictionaries_pair_up_by_gloss(read, tmp_path):
    (tmp_path / "Italian.db").write_text(TOOLBOX)
    found = read(LIFT, pair_with=tmp_path / "Italian.db").lexicon
    assert [(p.source.text, p.target.text) for p in found.pairs("es", "Italian")] == [("perro", "cane")]
    assert (len(found.entries), found.entries[0].columns["pos (Italian)"]) == (3, "n")
