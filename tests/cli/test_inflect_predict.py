import pytest

from workbench.cli import main
from workbench.project.paradigms import sample_paradigms
from workbench.project.project import Project
from workbench.project.samples import ROMANCE, sample_edit

STEMS = ["cant", "salt", "mont", "port", "cort", "mir", "par", "cas", "tom", "lav"]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "unimorph").write_text("".join(f"{s}ar\t{s}o\tV;1;SG\n{s}ar\t{s}an\tV;3;PL\n" for s in STEMS))
    rows = "".join(f"inf\t{s}ar\t{s}are\n1pl\t{s}amos\t{s}iamo\n" for s in STEMS)
    (tmp_path / "sets.tsv").write_text("features\tSpanish\tItalian\n" + rows)

    def command(line, queries=""):
        (tmp_path / "queries.tsv").write_text(queries, encoding="utf-8")
        code = main(line.split())
        out, err = capsys.readouterr()
        return code, [row.split("\t") for row in out.splitlines()], err

    return command


def test_inflect_keeps_rows_and_columns_and_ignores_the_given_form(run):
    queries = "note\tlemma\tfeatures\tform\nx\tpintar\tPL;3;V\tzzz\ny\t\tV;1;SG\t\nz\tpintar\tV;DU\t\n"
    code, (header, first, blank, unseen), err = run("inflect unimorph queries.tsv", queries)
    assert (code, header[4:]) == (0, ["prediction", "alternatives", "confidence"])
    assert first[:5] == ["x", "pintar", "PL;3;V", "zzz", "pintan"]
    assert blank == ["y", "", "V;1;SG", "", "", "", ""]
    assert unseen[4]
    assert float(unseen[6]) <= 0.25
    assert "row 4: a feature or letter" in err


@pytest.mark.parametrize("queries", ["Spanish\tfeatures\npintamos\t1pl\n", "Spanish\npintamos\n"])
def test_predict_with_and_without_features(run, queries):
    code, (header, row), _ = run("predict sets.tsv queries.tsv --from spanish --to Italian", queries)
    assert (code, row[header.index("prediction")]) == (0, "pintiamo")


def test_both_learn_from_a_project_and_neither_writes_over_it(run, tmp_path):
    Project.create(tmp_path / "p.workbench", [sample_edit(ROMANCE), sample_paradigms()]).close()
    assert run("inflect p.workbench queries.tsv", "lemma\tfeatures\nገረፈ\tV.MSDR\n")[1][1][2] == "መግረፍ"
    assert run("predict p.workbench queries.tsv --from Spanish --to Italian", "Spanish\nrotar\n")[1][1][
        1
    ].endswith("are")
    before = (tmp_path / "p.workbench").read_bytes()
    assert run("inflect unimorph unimorph -o p.workbench")[0] == 2
    assert (tmp_path / "p.workbench").read_bytes() == before


@pytest.mark.parametrize(
    ("line", "queries", "cause"),
    [
        (
            "inflect queries.tsv unimorph",
            "lemma\tfeatures\ngo\tPST\n",
            "queries.tsv: there is no lemma with a form",
        ),
        ("inflect unimorph missing.tsv", "", "missing.tsv"),
        ("predict sets.tsv sets.tsv --from Spanish --to French", "", "sets.tsv: it has no column “French”"),
        ("predict sets.tsv sets.tsv --from Spanish --to spanish", "", "--from must name"),
        (
            "predict queries.tsv sets.tsv --from Spanish --to Italian",
            "Spanish\tItalian\nir\t\n",
            "no set has words",
        ),
    ],
)
def test_bad_input_gets_one_line(run, line, queries, cause):
    code, rows, err = run(line, queries)
    assert (code, rows, err.count("\n")) == (2, [], 1)
    assert cause in err
