"""Random graphs go out through other libraries, and come back as the same graph, or with the message that is listed."""

import csv
import json
import locale
import pickle
import random
import warnings

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars
import pytest
import rustworkx
import scipy.io
import scipy.sparse

import mincover as mc

LABELS = {
    "from 0": lambda v: v,
    "from 100": lambda v: v + 100,
    "words": lambda v: f"w{chr(97 + v % 26)}{chr(97 + v // 26)}",
    "spaced": lambda v: f"Ann{v} Lee{v}",
    "tuples": lambda v: (v // 4, v % 4),
}


def random_graph(seed, labels):
    rng = random.Random(seed)
    n = rng.randint(5, 30)
    graph = nx.gnm_random_graph(n, rng.randint(n, min(3 * n, n * (n - 1) // 2 - 1)), seed)
    if seed % 4 == 3:
        graph = nx.random_regular_graph(rng.choice([2, 3, 4]), n + n % 2, seed)
    if seed % 2:
        nx.set_edge_attributes(graph, {edge: rng.randint(1, 9) / (seed % 3 + 1) for edge in graph.edges}, "weight")
    return nx.relabel_nodes(graph, LABELS[labels])


def edges(g):
    return nx.to_pandas_edgelist(g)


def unnamed(g):
    return pd.DataFrame(list(g.edges))


def as_igraph(g):
    converted = igraph.Graph.from_networkx(g)
    converted.vs["name"] = [str(v) for v in g]
    return converted


def as_rustworkx(g):
    return rustworkx.networkx_converter(g)


def as_polars(g):
    return polars.DataFrame(edges(g).to_dict("list"))


def sparse(g):
    return nx.to_scipy_sparse_array(g)


def zero_diagonal(g):
    matrix = sparse(g) + scipy.sparse.eye_array(len(g))
    matrix.setdiag(0)
    return matrix


ORIENTS = ["dict", "list", "series", "split", "tight", "records", "index"]
JSON_ORIENTS = ["columns", "split", "records", "index", "values", "table"]
DOCUMENTS = [nx.node_link_data, nx.adjacency_data, nx.cytoscape_data, nx.to_dict_of_lists, nx.to_dict_of_dicts]

IN_MEMORY = {
    **{f.__name__: f for f in [*DOCUMENTS, nx.to_edgelist, nx.to_numpy_array, nx.to_pandas_adjacency]},
    **{f.__name__: f for f in [nx.laplacian_matrix, nx.incidence_matrix, edges, unnamed, as_polars, zero_diagonal]},
    "edge view": lambda g: g.edges,
    "directed edge view": lambda g: g.to_directed().edges(),
    "multigraph edge view": lambda g: nx.MultiGraph(g).edges,
    "list of keyed edges": lambda g: list(nx.MultiGraph(g).edges(keys=True, data=True)),
    "triples": lambda g: list(g.edges(data="weight", default=1)),
    "adjacency view": lambda g: g.adj,
    "adjacency iterator": lambda g: g.adjacency(),
    "degree view": lambda g: g.degree,
    "node view": lambda g: g.nodes,
    "dict of edges": lambda g: dict(g.edges),
    "lines": nx.generate_edgelist,
    "matrix as lists": lambda g: nx.to_numpy_array(g).tolist(),
    "matrix with NaN": lambda g: nx.to_numpy_array(g, nonedge=np.nan),
    "dense incidence": lambda g: nx.incidence_matrix(g).toarray(),
    "nonzero": lambda g: np.nonzero(nx.to_numpy_array(g)),
    "find": lambda g: scipy.sparse.find(sparse(g)),
    "edge index": lambda g: np.array(sparse(g).nonzero()),
    **{f"sparse {f}": lambda g, f=f: sparse(g).asformat(f) for f in ["csc", "coo", "bsr", "dia", "dok", "lil"]},
    "one block": lambda g: sparse(g).tobsr((len(g), len(g))),
    **{f"edges to_dict {o}": lambda g, o=o: edges(g).to_dict(o) for o in ORIENTS},
    **{f"matrix to_dict {o}": lambda g, o=o: nx.to_pandas_adjacency(g).to_dict(o) for o in ORIENTS},
    "values": lambda g: edges(g).to_numpy(),
    "to_records": lambda g: edges(g).to_records(),
    "itertuples": lambda g: edges(g).itertuples(),
    "bare itertuples": lambda g: edges(g).itertuples(name=None),
    "indexed by source": lambda g: edges(g).set_index("source"),
    "indexed by both": lambda g: edges(g).set_index(["source", "target"]),
    "crosstab": lambda g: pd.crosstab(edges(g).source, edges(g).target),
    "stacked": lambda g: nx.to_pandas_adjacency(g).rename_axis(index="from", columns="to").stack().reset_index(),
    "grouped": lambda g: edges(g).groupby("source").target.apply(list),
    **{f"polars {m}": lambda g, m=m: getattr(as_polars(g), m)() for m in ["to_dict", "to_dicts", "rows", "to_arrow"]},
    **{
        f"igraph {m}": lambda g, m=m: getattr(as_igraph(g), m)()
        for m in ["get_edgelist", "get_adjlist", "get_adjacency", "get_edge_dataframe", "to_dict_list", "to_tuple_list"]
    },
    "igraph to_list_dict": lambda g: as_igraph(g).to_list_dict(),
    "igraph to_dict_dict": lambda g: as_igraph(g).to_dict_dict(),
    "igraph es": lambda g: as_igraph(g).es,
    **{
        f"rustworkx {m}": lambda g, m=m: getattr(as_rustworkx(g), m)()
        for m in ["edge_list", "weighted_edge_list", "edge_index_map"]
    },
    "rustworkx matrix": lambda g: rustworkx.adjacency_matrix(as_rustworkx(g)),
}

NETWORKX_ENDINGS = {
    "edgelist": "txt", "weighted_edgelist": "txt", "adjlist": "txt", "multiline_adjlist": "adjlist", "gml": "gml",
    "graphml": "graphml", "gexf": "gexf", "pajek": "net", "graph6": "g6", "sparse6": "s6", "network_text": "txt",
}  # fmt: skip
IGRAPH_WRITERS = [
    "adjacency",
    "dot",
    "edgelist",
    "gml",
    "graphml",
    "graphmlz",
    "leda",
    "lgl",
    "ncol",
    "pajek",
    "pickle",
]
CSV_OPTIONS = [{}, {"index": False}, {"header": False}, {"index": False, "header": False}, {"sep": "\t"}, {"sep": " "}]
CSV_OPTIONS += [{"sep": ";", "decimal": ",", "index": False}, {"quoting": csv.QUOTE_ALL}, {"index_label": False}]

# By a name that ends like the file's.
WRITERS = {
    **{f"nx {name}.{ending}": getattr(nx, f"write_{name}") for name, ending in NETWORKX_ENDINGS.items()},
    "nx bare.edgelist": lambda g, p: nx.write_edgelist(g, p, data=False),
    "nx commas.csv": lambda g, p: nx.write_edgelist(g, p, delimiter=","),
    "nx tabs.adjlist": lambda g, p: nx.write_adjlist(g, p, delimiter="\t"),
    "nx.adjlist": nx.write_adjlist,
    "nx.dot": nx.nx_pydot.write_dot,
    **{f"nx {f.__name__}.json": lambda g, p, f=f: dump(f(g), p) for f in DOCUMENTS},
    "pairs.json": lambda g, p: dump(list(g.edges), p),
    **{
        f"{table.__name__} {i}.csv": lambda g, p, table=table, options=options: table(g).to_csv(p, **options)
        for table in [edges, nx.to_pandas_adjacency]
        for i, options in enumerate(CSV_OPTIONS)
    },
    **{
        f"{table.__name__} {o}.json": lambda g, p, table=table, o=o: table(g).to_json(p, orient=o)
        for table in [edges, nx.to_pandas_adjacency]
        for o in JSON_ORIENTS
    },
    **{
        f"{table.__name__}.{ending}": lambda g, p, table=table, m=m: getattr(table(g), m)(p)
        for table in [edges, nx.to_pandas_adjacency]
        for ending, m in {"xlsx": "to_excel", "parquet": "to_parquet", "txt": "to_string", "html": "to_html"}.items()
    },
    "unnamed.csv": lambda g, p: unnamed(g).to_csv(p),
    "edges.jsonl": lambda g, p: edges(g).to_json(p, orient="records", lines=True),
    "edges.feather": lambda g, p: edges(g).to_feather(p),
    **{
        f"polars.{m}": lambda g, p, m=m: getattr(as_polars(g), f"write_{m}")(p)
        for m in ["csv", "json", "ndjson", "parquet", "ipc", "ipc_stream"]
    },
    "matrix.txt": lambda g, p: np.savetxt(p, nx.to_numpy_array(g)),
    "pairs.txt": lambda g, p: np.savetxt(p, np.array(sparse(g).nonzero()).T),
    "edge index.txt": lambda g, p: np.savetxt(p, np.array(sparse(g).nonzero()), fmt="%d"),
    "incidence.txt": lambda g, p: np.savetxt(p, nx.incidence_matrix(g).toarray(), fmt="%d"),
    "matrix.npy": lambda g, p: np.save(p, nx.to_numpy_array(g)),
    "matrix.npz": lambda g, p: np.savez_compressed(p, adjacency=nx.to_numpy_array(g)),
    "sparse.npz": lambda g, p: scipy.sparse.save_npz(p, sparse(g)),
    "sparse.mat": lambda g, p: scipy.io.savemat(p, {"A": sparse(g)}),
    "dense.mat": lambda g, p: scipy.io.savemat(p, {"A": nx.to_numpy_array(g), "n": len(g)}),
    "sparse.mtx": lambda g, p: scipy.io.mmwrite(p, zero_diagonal(g)),
    "dense.mtx": lambda g, p: scipy.io.mmwrite(p, nx.to_numpy_array(g)),
    **{f"igraph.{m}": lambda g, p, m=m: getattr(as_igraph(g), f"write_{m}")(p) for m in IGRAPH_WRITERS},
    "igraph.dimacs": lambda g, p: as_igraph(g).write_dimacs(p, 0, 1, [1] * len(g.edges)),
    "rustworkx.dot": lambda g, p: as_rustworkx(g).to_dot(filename=p),
    "rustworkx.json": lambda g, p: rustworkx.node_link_json(as_rustworkx(g), p),
    "rustworkx.txt": lambda g, p: as_rustworkx(g).write_edge_list(p),
}

# The seeds of the graphs, four for each kind of label. The odd ones have weights on their edges.
SEEDS, SPACED, TUPLES = range(20), range(12, 16), range(16, 20)
RING = [7]  # each vertex has two neighbours, so that its matrix of incidence is square

TUPLES_AS_LISTS = ["as_polars", "pairs.json", "edges.parquet", "edges.jsonl", "edges.feather"]
TUPLES_AS_LISTS += [f"polars {m}" for m in ["to_dict", "to_dicts", "rows", "to_arrow"]]
TUPLES_AS_LISTS += [f"polars.{m}" for m in ["json", "ndjson", "parquet", "ipc", "ipc_stream"]]
TUPLES_AS_LISTS += [f"edges {o}.json" for o in JSON_ORIENTS]
ADJLISTS = ["nx adjlist.txt", "nx.adjlist"]

# Each export comes back as the same graph and in silence, unless it is listed here: with its seeds, what happens, and
# words of the message. The first entry that fits counts. "doubted" is the graph with a warning, and "warned" another.
EXCEPTIONS = [
    (["incidence_matrix", "dense incidence", "incidence.txt"], RING, "warned", "as one of incidence has"),
    (["incidence_matrix"], SEEDS, "refused", "must be square"),
    (["dense incidence"], SEEDS, "refused", "is no adjacency matrix"),
    (["incidence.txt"], SEEDS, "refused", "an adjacency matrix is square"),
    (["laplacian_matrix"], SEEDS, "warned", "pair with themselves"),
    (["degree view", "node view"], SEEDS, "refused", "holds a graph's vertices"),
    (["lines"], SEEDS, "refused", "must be a pair of hashable labels"),
    (["crosstab"], SEEDS, "refused", "as in a crosstab"),
    (["stacked"], SEEDS, "warned", "a row for every pair of vertices"),
    (["igraph.pickle"], SEEDS, "refused", "it is a pickle"),
    (["nx network_text.txt"], SEEDS, "refused", "it is a drawing"),
    (["edges.html", "to_pandas_adjacency.html"], SEEDS, "refused", "it is XML or HTML"),
    (["dict of edges"], SEEDS[::2], "warned", "vertices without neighbours"),
    (["igraph get_adjlist"], RING, "doubted", "if row v lists the neighbours"),
    (["bare itertuples"], SEEDS[1::2], "refused", "no one reading"),
    (["bare itertuples", "edges 2.csv"], [2], "warned", "the first may number the rows"),
    (["bare itertuples", "edges 2.csv"], SEEDS, "doubted", "the first column counts the rows"),
    (["nx edgelist.txt"], SPACED, "refused", "quote labels that hold spaces"),
    (["nx weighted_edgelist.txt", "nx bare.edgelist"], SPACED, "warned", "share their values, may be meant"),
    (ADJLISTS, SPACED, "warned", "as in names that hold a space"),
    (["to_pandas_adjacency.txt"], SPACED, "refused", "which of the columns"),
    (["edges.txt"], [17], "refused", "a header or an edge"),
    (["edges.txt"], TUPLES, "refused", "looks like a piece of some notation"),
    (["edges.txt"], SPACED, "warned", "more words than the header"),
    (["nx multiline_adjlist.adjlist"], [*SPACED, *TUPLES], "refused", "looks like a piece of some notation"),
    (
        [*ADJLISTS, "nx tabs.adjlist", "to_pandas_adjacency.txt"],
        TUPLES,
        "refused",
        "looks like a piece of some notation",
    ),
    (TUPLES_AS_LISTS, TUPLES, "refused", "unhashable type"),
    (["to_pandas_adjacency split.json"], TUPLES, "refused", "a table must be records"),
]
# These libraries cannot write such labels.
UNWRITTEN = dict.fromkeys(["nx to_dict_of_lists.json", "nx to_dict_of_dicts.json", "polars.csv"], TUPLES)
UNWRITTEN |= dict.fromkeys(["igraph.lgl", "igraph.ncol"], (*SPACED, *TUPLES))

# These hold no graph that could be read, or are never opened.
NEVER_READ = {name for names, seeds, kind, _ in EXCEPTIONS if seeds == SEEDS and kind != "doubted" for name in names}


def expected(name, seed):
    return next(
        ((kind, words) for names, seeds, kind, words in EXCEPTIONS if name in names and seed in seeds), ("right", "")
    )


def export(name, graph, folder):
    if name in IN_MEMORY:
        return IN_MEMORY[name](graph)
    WRITERS[name](graph, path := str(folder / name))
    return path


def dump(value, path):
    with open(path, "w") as file:
        json.dump(value, file)


def is_same(found, graph):
    """Whether the edges are the same, by label if the labels were kept, and otherwise up to renaming."""
    found, graph = (nx.Graph((str(u), str(v)) for u, v in g.edges) for g in (found.to_networkx(), graph))
    return nx.utils.edges_equal(found.edges, graph.edges) or nx.vf2pp_is_isomorphic(found, graph)


def outcome(exported, graph):
    """What happens, in the words of EXCEPTIONS, and the first message."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            found = mc.Graph(exported)
        except (ValueError, TypeError) as error:
            return "refused", str(error)
    message = next((str(w.message) for w in caught if w.category is UserWarning), "")
    if is_same(found, graph):
        return "doubted" if message else "right", message
    return "warned" if message else "wrong", message


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", [*IN_MEMORY, *WRITERS])
def test_each_export_comes_back_as_its_graph_or_with_its_message(name, tmp_path):
    if name == "nx network_text.txt" and not locale.getpreferredencoding().lower().startswith("utf"):
        pytest.skip("networkx writes this drawing in the system's code page, which lacks its characters")
    for seed in SEEDS:
        if seed not in UNWRITTEN.get(name, ()):
            graph, (kind, words) = random_graph(seed, list(LABELS)[seed // 4]), expected(name, seed)
            found, message = outcome(export(name, graph, tmp_path), graph)
            assert found == kind and words in message, (seed, found, message)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", sorted({*IN_MEMORY, *WRITERS} - NEVER_READ))
def test_a_real_graph_in_each_form_gives_its_cover(name, tmp_path):
    exported = export(name, nx.karate_club_graph(), tmp_path)
    if name == "bare itertuples":  # four columns without names
        with pytest.raises(ValueError, match="no one reading"):
            mc.solve(exported)
    else:
        result = mc.solve(exported)
        assert (result.size, result.optimal) == (14, True)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("shape", ["path", "cycle", "star", "tree", "bipartite", "random"])
def test_a_clean_edge_list_is_read_in_silence(shape, tmp_path):
    for n in range(4, 24):
        rng = random.Random(n)
        graph = {
            "path": nx.path_graph(n),
            "cycle": nx.cycle_graph(n),
            "star": nx.star_graph(n),
            "tree": nx.balanced_tree(2, n // 4),
            "bipartite": nx.complete_bipartite_graph(3, n),
            "random": nx.gnm_random_graph(n + 3, 2 * n, n),
        }[shape]
        for labels in ["from 0", "from 100", "words"]:
            for weight in [lambda: (), lambda: (1,), lambda: (rng.randint(1, 5),), lambda: (rng.random(),)]:  # noqa: B023
                rows = [(LABELS[labels](u), LABELS[labels](v), *weight()) for u, v in graph.edges]
                (tmp_path / "edges").write_text("".join(" ".join(map(str, row)) + "\n" for row in rows))
                table = pd.DataFrame(rows, columns=["source", "target", "weight"][: len(rows[0])])
                for given in (tmp_path / "edges", rows, table):
                    assert mc.Graph(given).m == len(rows), rows


def test_a_pickle_is_never_opened(tmp_path):
    (tmp_path / "graph").write_bytes(pickle.dumps(nx.path_graph(3)))
    with pytest.raises(ValueError, match="it is a pickle"):
        mc.read(tmp_path / "graph")
