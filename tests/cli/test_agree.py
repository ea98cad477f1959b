import json

import pytest

from workbench.cli import main

MINE = """id\tsource\ttarget\tconstraints
1\tሰበ\tሰብር\troot:0=0 root:1=1
2\tab\tab\troot:0=0
3\tcd\tcd\troot:0=0
"""
THEIRS = "source;target;constraints\nab;ab;link:0=0\ncd;cd;\nሰበ;ሰብር;root:0=0 root:1=2\n"


@pytest.fixture
def files(tmp_path):
    (tmp_path / "a.tsv").write_text(MINE, "utf-8")
    (tmp_path / "b.csv").write_text(THEIRS, "utf-16")
    return [str(tmp_path / "a.tsv"), str(tmp_path / "b.csv")]


def test_only_pairs_that_both_have_marked_count(files, capsys):
    assert main(["agree", *files, "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    # Of ten cells, two are marked by both and one by each alone.
    assert (found["pairs"], found["f"], found["kappa"]) == (2, pytest.approx(2 / 3), pytest.approx(22 / 42))
    assert found["differences"] == [
        {"id": "1", "source": "ሰበ", "target": "ሰብር", "a": "root:0=0 root:1=1", "b": "root:0=0 root:1=2"}
    ]


def test_the_differences_follow_the_figures_or_go_to_a_file(files, capsys, tmp_path):
    assert main(["agree", *files]) == 0
    figures, table = capsys.readouterr().out.split("\n\n")
    assert figures.splitlines()[:2] == ["f\t0.6667", "kappa\t0.5238"]
    assert main(["agree", *files, "-o", str(tmp_path / "out.tsv")]) == 0
    assert (tmp_path / "out.tsv").read_text("utf-8") == table


def test_files_with_no_marked_pair_in_common_get_one_line(files, capsys, tmp_path):
    (tmp_path / "c.tsv").write_text("id\tsource\ttarget\tconstraints\n1\txyz\txyz\troot:0=0\n")
    assert main(["agree", files[0], str(tmp_path / "c.tsv")]) == 2
    assert "c.tsv: none of its annotated pairs" in capsys.readouterr().err
