"""The manual says what the product does."""

import re
from pathlib import Path

import pytest

from docs.tools import examples, gather

ROOT = Path(__file__).parents[2]
WITH_EXAMPLES = [ROOT / "README.md", ROOT / "docs/tutorial.md", *sorted(ROOT.glob("docs/guides/*.md"))]


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda page: page.stem)
def test_a_pages_examples_run_and_give_what_it_states(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for picture, figure in examples.run(page):
        assert picture.is_file() and figure.axes


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("```python\n1 + 1  # 3\n```\n", r"1 \+ 1 is 2"),
        ("```python\nprint(1)\n```\n\n```text\n2\n```\n", "prints '1"),
        ("```python\npass\n```\n\n![A plot](plot.png)\n", "nothing draws"),
    ],
)
def test_a_false_example_is_caught(text, complaint, tmp_path):
    page = tmp_path / "page.md"
    page.write_text(text)
    with pytest.raises(AssertionError, match=complaint):
        list(examples.run(page))


@pytest.mark.parametrize("page", ["docs/architecture.md", "CONTRIBUTING.md"])
def test_the_paths_that_contributors_are_sent_to_exist(page):
    paths = re.findall(r"`(\w+/[\w/.-]*)`", (ROOT / page).read_text("utf-8"))
    assert paths and [path for path in paths if not (ROOT / path).exists()] == []


def test_every_page_is_in_the_sites_menu():
    menu = re.findall(r'"([\w/-]+\.md)"', (ROOT / "zensical.toml").read_text("utf-8"))
    assert sorted(menu) == sorted(page.relative_to(ROOT).as_posix() for page in gather.pages())
