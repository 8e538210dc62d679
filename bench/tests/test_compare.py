import subprocess
import sys

import networkx as nx
import numpy as np

from bench.compare import check


def test_a_folder_gives_a_table_with_a_peer_beside_us(root, tmp_path):
    nx.write_edgelist(nx.karate_club_graph(), tmp_path / "karate.txt", data=False)
    (tmp_path / "manifest.tsv").write_text("file\tproblem\tbest\tproven\nkarate.txt\tcover\t14\tyes\n")
    command = [sys.executable, "-m", "bench", "compare", tmp_path, "--methods", "auto", "kswap:k_max=5", "networkx"]
    out = subprocess.run(command, cwd=root, capture_output=True, text=True, check=True).stdout
    assert "| karate.txt | 14 |  | auto | 14 | 14 | yes | 1 |" in out and "| networkx | 1 | 0 | 0 |" in out


def test_the_check_refuses_wrong_answers():
    path = nx.to_scipy_sparse_array(nx.path_graph(3))
    middle = np.array([False, True, False])
    assert check(path, middle, "cover") and not check(path, np.array([True, False, False]), "cover")
    assert check(path, middle, "clique") and not check(path, ~middle, "clique")
