"""The Python code of each page runs, block after block."""

import doctest
import re
from pathlib import Path

import orme
import pytest

ROOT = Path(__file__).parents[3]


@pytest.mark.filterwarnings("default::orme.OrmeWarning")
@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/guides/federated.md"])
def test_the_code_runs_and_prints_what_the_page_says(page, tmp_path, monkeypatch, capsys):
    """A `text` block straight after the code is what it prints. test_flower_guide.py runs the `py` block."""
    monkeypatch.chdir(tmp_path)
    text = (ROOT / page).read_text("utf-8")
    blocks = re.findall(r"^```python\n(.*?)^```\n(?:\n```text\n(.*?)^```)?", text, re.MULTILINE | re.DOTALL)
    assert blocks
    names = {}
    for code, printed in blocks:
        exec(code, names)
        output = capsys.readouterr().out
        assert output == printed or not printed


@pytest.mark.filterwarnings("default::orme.OrmeWarning")
@pytest.mark.parametrize("kind", [orme.Estimator, orme.Feed])
def test_the_docstring_is_true(kind):
    (example,) = doctest.DocTestFinder(recurse=False).find(kind, globs={kind.__name__: kind})
    result = doctest.DocTestRunner().run(example)
    assert result.attempted > 0 and result.failed == 0
