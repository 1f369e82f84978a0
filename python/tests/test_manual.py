"""The code that the manual and the docstrings show."""

import doctest
import re
from pathlib import Path

import pytest

import enpassant as ep

PAGE = Path(__file__).resolve().parents[2] / "docs" / "python.md"


@pytest.mark.filterwarnings("ignore::enpassant.Note", "ignore::enpassant.ResultWarning")
def test_the_code_of_the_python_page_runs():
    blocks = re.findall(r"```python\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL)
    assert blocks
    exec("\n".join(blocks), {})


def test_the_example_of_the_package_gives_what_it_shows():
    assert tuple(doctest.testmod(ep)) == (0, 2)
