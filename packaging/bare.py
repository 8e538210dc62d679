"""Installs the last commit as a user would who has Python and git, but neither Go nor a C compiler, and times it."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
_TOOLS = ["git", "git-upload-pack", "sh"]  # all that the PATH holds, beside the new environment

_CELLS = """
import time
from jupyter_client.manager import start_new_kernel

SOLVE = '''
import ("mincover/core"; "mincover/core/graph")
g, _ := graph.FromEdges(ctx, 5, []int32{0, 1, 1, 2, 2, 3, 3, 4, 4, 0})
r, _ := core.Solve(ctx, g, core.Options{})
r.Size()
'''
manager, client = start_new_kernel(kernel_name="mincover")
try:
    for name, cell, expected in ("the first, which solves a graph", SOLVE, "3"), ("the next", "r.Optimal", "true"):
        began, heard = time.perf_counter(), []
        client.execute_interactive(cell, output_hook=heard.append, timeout=300)
        outputs = [message["content"] for message in heard if message["msg_type"] not in ("status", "execute_input")]
        assert [output.get("data", {}).get("text/plain") for output in outputs] == [expected], outputs
        print(f"  {name}: {time.perf_counter() - began:.1f} s")
finally:
    client.stop_channels()
    manager.shutdown_kernel()
"""


def check() -> bool:
    commit = subprocess.check_output(["git", "rev-parse", "HEAD"], cwd=ROOT, text=True).strip()
    url = f"git+{ROOT.as_uri().replace('//', '//localhost', 1)}@{commit}"  # an older pip wants a host
    with tempfile.TemporaryDirectory(prefix="a new user ") as name:
        home = Path(name)
        subprocess.run([sys.executable, "-m", "venv", home / "env"], check=True)
        for tool in filter(None, map(shutil.which, _TOOLS)):
            (home / "env/bin" / Path(tool).name).symlink_to(tool)
        # A new home has no caches. Only the settings that lead to packages are kept.
        kept = ("PIP_", "SSL_", "GOPROXY", "HTTP_PROXY", "HTTPS_PROXY", "NO_PROXY")
        env = {key: value for key, value in os.environ.items() if key.upper().startswith(kept)}
        env |= {"HOME": str(home), "PATH": str(home / "env/bin"), "LANG": "C.UTF-8"}
        steps = {
            "pip install of the git URL": ["pip", "install", "-q", url],
            "mincover demo": ["mincover", "demo"],
            "pip install of the extra kernel": ["pip", "install", "-q", f"mincover[kernel] @ {url}"],
            "mincover kernel install": ["mincover", "kernel", "install"],
            "mincover notebooks": ["mincover", "notebooks"],
            "starting the Go kernel, and two cells": ["python", "-c", _CELLS],
        }
        for step, command in steps.items():
            began = time.perf_counter()
            if subprocess.run(command, cwd=home, env=env, check=False).returncode != 0:
                return False
            print(f"-> {step}: {time.perf_counter() - began:.1f} s", flush=True)
    return True
