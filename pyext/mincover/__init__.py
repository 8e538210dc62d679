"""Minimum vertex cover, maximum independent set and clique on massive graphs.

>>> import mincover as mc
>>> r = mc.solve([("a", "b"), ("b", "c"), ("c", "d"), ("c", "e"), ("b", "f")])
>>> sorted(r), r.optimal
(['b', 'c'], True)
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "1.0.0"

if TYPE_CHECKING:
    from ._certificate import Certificate as Certificate
    from ._certificate import certify as certify
    from ._compare import compare as compare
    from ._dynamic import Change as Change
    from ._dynamic import Dynamic as Dynamic
    from ._explore import explore as explore
    from ._files import read as read
    from ._graph import Graph as Graph
    from ._job import Job as Job
    from ._neighborhood import Neighborhood as Neighborhood
    from ._neighborhood import Swap as Swap
    from ._optima import optima as optima
    from ._optima import roles as roles
    from ._result import Interrupted as Interrupted
    from ._result import Result as Result
    from ._solve import clique as clique
    from ._solve import independent_set as independent_set
    from ._solve import solve as solve
    from ._solve import start as start
    from ._steps import Reduction as Reduction
    from ._steps import combine as combine
    from ._steps import construct as construct
    from ._steps import is_cover as is_cover
    from ._steps import reduce as reduce
    from ._steps import uncovered_edges as uncovered_edges

# Names load on first use: every `import networkx` imports this package, to ask about its backend.
_HOMES = {
    "_certificate": ["Certificate", "certify"],
    "_compare": ["compare"],
    "_dynamic": ["Change", "Dynamic"],
    "_explore": ["explore"],
    "_files": ["read"],
    "_graph": ["Graph"],
    "_job": ["Job"],
    "_neighborhood": ["Neighborhood", "Swap"],
    "_optima": ["optima", "roles"],
    "_result": ["Interrupted", "Result"],
    "_solve": ["clique", "independent_set", "solve", "start"],
    "_steps": ["Reduction", "combine", "construct", "is_cover", "reduce", "uncovered_edges"],
}

if not TYPE_CHECKING:
    __all__ = sorted(name for names in _HOMES.values() for name in names)

    def __getattr__(name: str) -> Any:
        for module, names in _HOMES.items():
            if name in names:
                globals()[name] = getattr(import_module(f".{module}", __name__), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
