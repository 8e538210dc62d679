"""Programs print the same in the Go kernel as with `go run`, as one cell and as a cell for each statement."""

import os
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

# MINCOVER_CELLS may name a file with more programs in the same form.
FILES = [Path(__file__).with_name("programs.txt"), *map(Path, filter(None, [os.environ.get("MINCOVER_CELLS")]))]


def programs():
    for path in FILES:
        for text in re.split(r"^## ", path.read_text(), flags=re.MULTILINE)[1:]:
            title, _, code = text.partition("\n")
            name, _, paths = title.partition("|")
            imports = "import (" + "; ".join(f'"{path}"' for path in ["fmt", *paths.split()]) + ")\n"
            declarations, _, body = f"\n{code}".rpartition("\n--\n")
            yield pytest.param(imports, declarations + "\n", body, id=f"{path.stem}-{name.strip()}")


def statements(code):
    """Each starts a line, unless that is indented, closes a bracket, starts a case or follows a label."""
    return [part for part in re.split(r"(?<!:)\n(?![\s})]|case |default:)", code) if part.strip()]


@pytest.fixture(scope="module")
def other_kernel(start_kernel):
    with start_kernel() as started:
        yield started


@pytest.mark.parametrize(("imports", "declarations", "body"), list(programs()))
def test_a_program_prints_what_go_prints(kernel, other_kernel, root, tmp_path, imports, declarations, body):
    (tmp_path / "main.go").write_text(f"package main\n{imports}{declarations}func main() {{\n{body}}}\n")
    with ThreadPoolExecutor(1) as beside:
        split = beside.submit(printed, other_kernel, statements(imports + declarations + body))
        expected = subprocess.check_output(["go", "run", "-trimpath", tmp_path / "main.go"], cwd=root, text=True)
        assert expected and printed(kernel, [imports + declarations + body]) == expected
        assert split.result() == expected


def printed(kernel, cells):
    text = ""
    for cell in cells:
        reply, outputs = kernel.execute(cell)
        assert reply["status"] == "ok", (cell, reply)
        text += "".join(output.get("text", "") for output in outputs)
    return text
