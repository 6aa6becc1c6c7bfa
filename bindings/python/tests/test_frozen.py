"""Programs written against earlier releases keep working."""

import runpy
import warnings
from pathlib import Path


def test_the_client_of_the_first_release_with_python_still_runs():
    with warnings.catch_warnings():
        runpy.run_path(str(Path(__file__).parents[3] / "tests" / "frozen" / "1.0-b4dc8dd" / "client.py"))
