"""Where a number came from: ``legacy_port.explain``."""

import html
from collections.abc import Iterable, Mapping
from typing import Any

from legacy_port.api.requests import DeckLike, Namelists, Settings, issue_warnings, make_request, program_with
from legacy_port.arguments import checked
from legacy_port.cardio.files import FilePath, guard, write_files
from legacy_port.errors import UnfinishedError
from legacy_port.explanation.as_data import as_data
from legacy_port.explanation.explain import Explained, explain_result, parse_labels
from legacy_port.programs.core.result import output_of
from legacy_port.report.explanation import as_text


class Explanation:
    """One result, and where it came from. ``legacy_port.explain`` makes one, and printing it gives the command's text.

    Attributes
    ----------
    variable, at, value
        The result's name, its labels and the number itself.
    equation
        The equation in names, with its number and line.
    operands
        A dict for each number on its right side, with ``variable``, ``at`` and ``value``.
    inputs
        A dict for each input that it rests on, with ``name``, ``value``, ``source``, ``elasticity`` and ``guess``.
        Those that move it most come first.

    Examples
    --------
    >>> why = legacy_port.explain("tn-employment", of="AG70")
    >>> [(each["name"], round(each["elasticity"])) for each in why.inputs]
    [('AG4(1)', 2), ('AG1(1)', -1), ('AG2(1)', 0)]
    """

    def __init__(self, explained: Explained, files: Iterable[FilePath]) -> None:
        self._explained = explained
        self._files = tuple(files)
        self._data = as_data(explained)
        self.variable: str = self._data["variable"]
        self.at: dict[str, Any] = self._data["at"]
        self.value = explained.account.value
        self.equation: str = self._data["equation"]
        self.operands: list[dict[str, Any]] = self._data["operands"]
        self.inputs: list[dict[str, Any]] = self._data["inputs"]

    def __repr__(self) -> str:
        return as_text(self._explained).rstrip()

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(repr(self))}</pre>"

    def to_dict(self) -> dict[str, Any]:
        """What ``--json`` writes.

        Returns
        -------
        dict
            The attributes, and ``cases``, ``faults``, ``fault_effects`` and the ``steps`` further back.

        Examples
        --------
        >>> why = legacy_port.explain("tn-employment", of="AG70", depth=2)
        >>> [step["variable"] for step in why.to_dict()["steps"]]
        ['AG50']
        """
        return as_data(self._explained)

    @checked
    def to_html(self, path: FilePath) -> None:
        """Write the page that ``--html`` writes.

        Parameters
        ----------
        path
            The file.

        Examples
        --------
        >>> legacy_port.explain("tn-employment", of="EE1").to_html("why.html")
        """
        from legacy_port.report.explanation_page import render

        guard([path], self._files)
        write_files({path: render(self._explained)})


@checked
def explain(
    program: str,
    deck: DeckLike = None,
    *,
    of: str,
    at: Mapping[str, Any] | str | None = None,
    depth: int = 1,
    set: Settings = None,
    params: Namelists = None,
    fix: str | Iterable[str] = (),
    jit: bool = False,
    machine: str | None = None,
    keep_going: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
    **options: Any,
) -> Explanation:
    """Show where one result of a run came from, as ``legacy-port explain`` does.

    Parameters
    ----------
    program, deck, set, params, fix, jit, machine, keep_going, encoding, decimal, options
        As for ``run``. The kernel is never jitted, which changes no bit.
    of
        The result's name.
    at
        Its labels, as ``{"year": 20}`` or ``"year=20"``. A dimension that has only one label may be left out.
    depth
        How many equations to go back.

    Returns
    -------
    Explanation
        The equation, its operands, and the inputs by their elasticity.

    Raises
    ------
    InputError
        For bad input, and for a result that the run does not have.
    UnfinishedError
        If the program could not finish. It holds the explanation.

    Examples
    --------
    >>> why = legacy_port.explain("scimp", of="TOTPOP", at={"year": 20})
    >>> why.equation
    'TOTPOP = BASPP + TOCSP (equation 6.2, line 11970)'
    >>> why.inputs[0]["name"], round(why.inputs[0]["elasticity"], 2)
    ('E1', -0.34)
    """
    ported = program_with(program, options)
    how = {"jit": jit, "machine": machine, "keep_going": keep_going, "encoding": encoding, "decimal": decimal}
    request = make_request(deck, set, params, fix, options=options, **how)
    labels = parse_labels(at) if isinstance(at, str) else dict(at or {})
    explained = explain_result(ported, request, request.new_log(), of, labels, depth)
    explanation = Explanation(explained, request.files(ported))
    issue_warnings(explained.trace.result.warnings)
    if reasons := output_of(explained.trace.result).unfinished:
        raise UnfinishedError("\n".join(reasons), explanation)
    return explanation
