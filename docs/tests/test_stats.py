"""The reference lists just the keys of `stats` that the source can write."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[2]


def source(*patterns):
    files = [file for pattern in patterns for file in ROOT.glob(pattern)]
    return "\n".join(file.read_text("utf-8") for file in files if not file.name.endswith("_test.go"))


def keys_in_source():
    code = source("core/**/*.go", "cbinding/**/*.go", "pyext/mincover/**/*.py")
    keys = set(re.findall(r'(?<!opt)\.[cC]ount\("(\w+)",', code))  # opt.count reads an option
    keys |= {f"{stage}_seconds" for stage in re.findall(r'\.Time\("(\w+)"\)', code)}
    keys |= {f"PASS{ending}" for ending in re.findall(r'\.count\(\w+\+"(\w+)",', code)}
    keys |= set(re.findall(r'[sS]tats\["(\w+)"\]', code))
    for literal in re.findall(r"[sS]tats\b[^\n{]*\{([^}]*)\}", code):
        keys |= set(re.findall(r'(?:^|,)\s*"(\w+)":', literal))
    return keys


def test_the_reference_lists_every_key_of_stats_and_no_other():
    first_cells = re.findall(r"^\|(.*?)\|", source("docs/reference/stats.md"), re.MULTILINE)
    assert set(re.findall(r"`(\w+)`", " ".join(first_cells))) == keys_in_source()


def test_the_reference_lists_every_kind_of_pass():
    (names,) = re.findall(r"passNames = .*?\{(.*?)\}", source("cbinding/internal/shards/*.go"), re.DOTALL)
    (listed,) = re.findall(r"PASS is (.*)", source("docs/reference/stats.md"))
    assert set(re.findall(r"`(\w+)`", listed)) == set(re.findall(r'"(\w+)"', names))
