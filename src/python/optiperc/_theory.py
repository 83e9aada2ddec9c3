"""`optiperc.theory`, and its findings."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from optiperc._native import core
from optiperc._network import network_of
from optiperc._node_lists import order_of
from optiperc._notes import keeping_notes
from optiperc._options import amount, as_texts
from optiperc._shown import Origin, Shown, origin_of

_ORDERING = ("radius", "batch", "stop", "reinsert", "backend")


class Findings(Shown):
    """What a theory tool found. ``findings["eigenvalue"]`` is one of its values."""

    def __init__(self, origin: Origin, fields: Mapping[str, Any]) -> None:
        super().__init__(origin, fields)
        self.converged: bool = self.summary["converged"]
        nodes = origin.network.nodes.tolist() if origin.network else []
        #: For each node, where the tool has them: its chance of being removed.
        self.marginals: dict[Hashable, float] = dict(
            zip(nodes, fields["marginals"].tolist(), strict=False)
        )
        if self.marginals:
            self.summary["marginals"] = {str(node): value for node, value in self.marginals.items()}

    def __getitem__(self, key: str) -> Any:
        return self.summary[key]

    def __repr__(self) -> str:
        values = (
            f"{key}={value:.6g}"
            for key, value in self.summary.items()
            if type(value) in (int, float) and key != "format_version"
        )
        return f"<Findings: {', '.join(values)}, converged={self.converged}>"

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each point of each trend."""
        import pandas as pd

        rows = [
            (trend["y_name"], trend["label"], trend["x_name"], *point)
            for trend in self.summary["trends"]
            for point in zip(trend["x"], trend["y"], trend["sem"], strict=True)
        ]
        return pd.DataFrame(rows, columns=["quantity", "label", "against", "x", "value", "sem"])


def theory(
    tool: str,
    graph: Any = None,
    *,
    order: Iterable[Hashable] | None = None,
    method: str | None = None,
    seed: int | None = None,
    threads: int | None = None,
    **options: object,
) -> Findings:
    """Runs a tool of ``optiperc theory``, with its parameters as keywords.

    A tool that takes an order gets it as `order`, or from `method` with `radius`, `batch`, `stop`,
    `reinsert` and `backend`. Any other keyword is an option for reading the graph.
    """
    shared = {"seed": seed, "threads": threads}
    arguments = {
        "tool": tool,
        "graph": graph,
        "order": order,
        "method": method,
        **shared,
        **options,
    }
    reading = {key: options.pop(key) for key in core.reading_keys if key in options}
    ordering = {key: amount(key, options.pop(key)) for key in _ORDERING if key in options}
    if order is not None and method is not None:
        raise core.OptionError("order and method cannot be used together")
    if ordering and method is None:
        raise core.OptionError(f"{next(iter(ordering))} needs a method")
    if graph is None and (reading or order is not None or method is not None):
        raise core.OptionError("an order, a method and the options for reading need a graph")
    with keeping_notes() as notes:
        network = None if graph is None else network_of(graph, reading)
        numbers = order_of(network, order) if network and order is not None else []
        fields = core.theory(
            tool,
            network.graph if network else None,
            numbers,
            as_texts(options),
            as_texts({"method": method, **ordering, **shared}),
        )
    return Findings(origin_of("theory", arguments, network, notes), fields)
