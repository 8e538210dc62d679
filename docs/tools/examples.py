"""Runs the examples of a page in order, in the working folder, as a reader would.

Where a Python expression is followed by a comment that is a literal, it must have that value. A block of
text right after a block of Python is what that prints, and a picture right after one is what it draws.
Of a shell block, the commands of mincover and VeriPB are run; installing is left to the reader.
"""

import ast
import contextlib
import io
import re
import shutil
import subprocess
import sys
import tokenize
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
from matplotlib.figure import Figure

BLOCK = re.compile(
    r"^```(?P<language>python|sh)\n(?P<code>.*?)^```\n"
    r"(?:\n```text\n(?P<printed>.*?)^```|\n!\[[^\]]*\]\((?P<picture>[^)]+)\))?",
    re.MULTILINE | re.DOTALL,
)


def stated_values(code: str) -> dict[int, object]:
    """The comments that are literals, by line."""
    values = {}
    for token in tokenize.generate_tokens(io.StringIO(code).readline):
        if token.type == tokenize.COMMENT:
            with contextlib.suppress(SyntaxError, ValueError):
                values[token.start[0]] = ast.literal_eval(token.string.lstrip("# "))
    return values


def run_python(code: str, page: Path, names: dict[str, Any]) -> str:
    """Returns what the code prints. A warning of ours is an error, since a reader would see it."""
    stated = stated_values(code)
    with contextlib.redirect_stdout(io.StringIO()) as printed, warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        warnings.filterwarnings("ignore", ".*non-interactive")  # plt.show() without a screen
        for statement in ast.parse(code).body:
            if isinstance(statement, ast.Expr) and statement.end_lineno in stated:
                value = eval(compile(ast.Expression(statement.value), page.name, "eval"), names)
                assert value == stated[statement.end_lineno], f"{page.name}: {ast.unparse(statement)} is {value!r}"
            else:
                exec(compile(ast.Module([statement], []), page.name, "exec"), names)
    return printed.getvalue()


def run_shell(code: str) -> None:
    for line in code.replace("\\\n", "").splitlines():
        if line.startswith("mincover "):
            subprocess.run(f'"{sys.executable}" -m {line}', shell=True, check=True)
        elif line.startswith("veripb ") and shutil.which("veripb"):
            subprocess.run(line, shell=True, check=True)


def run(page: Path) -> Iterator[tuple[Path, Figure]]:
    """Yields each picture that the page shows, with the figure that its code has drawn."""
    names: dict[str, Any] = {"__name__": "example"}
    blocks = list(BLOCK.finditer(page.read_text("utf-8")))
    assert blocks, f"{page.name} has no example"
    for block in blocks:
        if block["language"] == "sh":
            run_shell(block["code"])
            continue
        # The blank lines give errors the page's own line numbers.
        lines_above = block.string.count("\n", 0, block.start("code"))
        printed = run_python("\n" * lines_above + block["code"], page, names)
        assert block["printed"] in (None, printed), f"{page.name}: the example prints {printed!r}"
        if block["picture"]:
            assert plt.get_fignums(), f"{page.name}: nothing draws {block['picture']}"
            yield page.parent / block["picture"], plt.gcf()
        plt.close("all")
