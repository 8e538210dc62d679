"""What networkx asks of the backend on every import. It must stay tiny, and import nothing."""

_NOTES = {
    "min_weighted_vertex_cover": "The lightest cover that mincover finds; never more than twice the optimum.",
    "maximum_independent_set": "The largest independent set that mincover finds.",
    "max_clique": "The largest clique that mincover finds.",
    "large_clique_size": "The size of the largest clique that mincover finds.",
    "max_weight_clique": "Exact: it runs until it has a proof.",
}


def info() -> dict[str, object]:
    return {
        "backend_name": "mincover",
        "project": "mincover",
        "package": "mincover",
        "short_summary": "Vertex covers, independent sets and cliques of massive graphs.",
        "functions": {name: {"additional_docs": note} for name, note in _NOTES.items()},
    }
