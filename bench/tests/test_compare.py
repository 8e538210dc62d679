import subprocess
import sys

import networkx as nx
import numpy as np

import mincover as mc
from bench import costs
from bench.compare import check


def test_a_folder_gives_a_table_with_a_peer_beside_us(root, tmp_path):
    nx.write_edgelist(nx.karate_club_graph(), tmp_path / "karate.txt", data=False)
    (tmp_path / "manifest.tsv").write_text("file\tproblem\tbest\tproven\nkarate.txt\tcover\t14\tyes\n")
    command = [sys.executable, "-m", "bench", "compare", tmp_path, "--methods", "auto", "kswap:k_max=5", "networkx"]
    out = subprocess.run(command, cwd=root, capture_output=True, text=True, check=True).stdout
    assert "| karate.txt | 14 |  |  | auto | 14 | 14 | yes | 1 |" in out and "| networkx | 1 | 0 | 0 |" in out


def test_the_check_refuses_wrong_answers():
    path = nx.to_scipy_sparse_array(nx.path_graph(3))
    middle = np.array([False, True, False])
    assert check(path, middle, "cover") and not check(path, np.array([True, False, False]), "cover")
    assert check(path, middle, "clique") and not check(path, ~middle, "clique")
    assert check(path, ~middle, "independent_set") and not check(path, np.array([True, True, False]), "independent_set")


def test_a_table_of_cases_sets_the_problem_and_the_costs(root, tmp_path):
    nx.write_edgelist(nx.star_graph(3), tmp_path / "star.txt", data=False)
    header = "file\tproblem\tweights\tseconds\tat_first\tbest_peer\tpublished\n"
    (tmp_path / "cases.tsv").write_text(header + "star.txt\tindependent_set\tfee\t5\t13\t33\t\n")
    command = [sys.executable, "-m", "bench", "compare", tmp_path, "--cases", "cases.tsv"]
    out = subprocess.run(command, cwd=root, capture_output=True, text=True, check=True).stdout
    assert "| star.txt, fee |  | 33 | 13 | auto | 33 | 33 | yes |" in out


def test_costs_go_by_the_degree_without_loops_and_the_rank():
    g = mc.Graph([(10, 20), (20, 30), (20, 20)])
    given = {rule: costs.weights(rule, g, g.to_scipy()).tolist() for rule in ("degree", "root", "reach", "cycle")}
    assert given == {"degree": [1, 2, 1], "root": [100, 141, 100], "reach": [6, 18, 14], "cycle": [2, 3, 4]}
