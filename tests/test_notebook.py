import doctest
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import workbench
from workbench.errors import InputError


def test_the_examples_in_the_docs_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = doctest.testfile(
        str(Path(__file__).parents[1] / "docs" / "notebook.md"), False, encoding="utf-8"
    )
    assert (result.failed, result.attempted > 10) == (0, True)


def test_importing_the_package_loads_nothing_heavy():
    code = "import sys, workbench; assert 'align' in dir(workbench); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert not {"pandas", "numpy", "numba", "PySide6"} & set(loaded.split())


def test_align_keeps_the_index_and_the_users_columns():
    pairs = pd.DataFrame({"source": ["nan", None], "target": ["nana", "x"], "page": [7, 8]}, index=["a", "b"])
    aligned = workbench.align(pairs)
    assert aligned["page"].equals(pairs["page"])
    assert aligned["source_segments"].tolist() == ["n a n", ""]
    assert aligned["confidence"].isna().tolist() == [False, True]


def test_scoring_links_that_obey_the_marks_is_warned_of():
    pairs = pd.DataFrame({"source": ["ab"], "target": ["ab"], "constraints": ["root:0=1"]})
    with pytest.warns(UserWarning, match="flatter"):
        workbench.score(workbench.align(pairs), "links")


def test_a_bad_cell_names_its_row():
    pairs = pd.DataFrame({"source": ["a", "b"], "target": ["a", "b"], "constraints": ["", "root:5=0"]})
    with pytest.raises(InputError, match="the DataFrame, row 2"):
        workbench.align(pairs)


def test_the_published_links_get_the_published_score(data):
    gold = workbench.read(data / "ethiosemitic" / "am-ti.geez.gold.tsv")
    figures = workbench.score(gold, "authors_links").iloc[0]
    assert figures[["satisfied", "required", "correct", "links"]].tolist() == [729, 807, 729, 758]
