"""Why someone else's output differs from ours: ``legacy_port.diagnose``."""

import html
from collections.abc import Iterable
from typing import Any

from legacy_port.api.checks import RESULT_OR_FILE
from legacy_port.api.requests import DeckLike, Namelists, Settings, issue_warnings, make_request, program_with
from legacy_port.arguments import checked, require
from legacy_port.cardio.files import FilePath, guard, write_files
from legacy_port.explanation.diagnosis.as_data import as_data
from legacy_port.explanation.diagnosis.diagnose import Findings, diagnose_output
from legacy_port.programs.core.result import Result, inputs_of
from legacy_port.report.diagnosis import as_page, as_text
from legacy_port.verification.compare import TOLERANCE


class Diagnosis:
    """Where another output parts from ours, and why. ``legacy_port.diagnose`` makes one, and it prints as text.

    Attributes
    ----------
    agrees
        Whether there is no difference to account for.
    differing
        How many of their figures differ from ours.
    first_difference
        A dict with ``variable``, ``at``, ``ours``, ``theirs``, ``equation`` and ``operands``; or None.
    causes
        A dict for each cause of the whole difference, the most natural first, with the ``options`` of ``run`` that
        reproduce their output. It is empty if none was found.

    Examples
    --------
    >>> theirs = legacy_port.run("tn-employment", set={"AG4": 856})
    >>> legacy_port.diagnose("tn-employment", theirs).causes[0]["change"]["punched"]
    '   856'
    """

    def __init__(self, findings: Findings, files: Iterable[FilePath]) -> None:
        self._findings = findings
        self._files = tuple(files)
        data = as_data(findings)
        self.agrees = findings.agrees
        self.differing: int = data["differing"]
        self.first_difference: dict[str, Any] | None = data["first_difference"]
        self.causes: list[dict[str, Any]] = data["causes"]

    def __repr__(self) -> str:
        return as_text(self._findings).rstrip()

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(repr(self))}</pre>"

    def to_dict(self) -> dict[str, Any]:
        """What ``--json`` writes.

        Returns
        -------
        dict
            The attributes, some counts, and the ``near_misses``, which are no causes.

        Examples
        --------
        >>> legacy_port.diagnose("tn-employment", legacy_port.run("tn-employment")).to_dict()["figures"]
        12
        """
        return as_data(self._findings)

    @checked
    def to_html(self, path: FilePath) -> None:
        """Write the page that ``--html`` writes.

        Parameters
        ----------
        path
            The file.

        Examples
        --------
        >>> theirs = legacy_port.run("tn-employment", machine="modern")
        >>> legacy_port.diagnose("tn-employment", theirs).to_html("diagnosis.html")
        """
        guard([path], self._files)
        write_files({path: as_page(self._findings)})


@checked
def diagnose(
    program: str,
    theirs: Result | FilePath,
    deck: DeckLike = None,
    *,
    rtol: float = TOLERANCE,
    atol: float = TOLERANCE,
    set: Settings = None,
    params: Namelists = None,
    fix: str | Iterable[str] = (),
    jit: bool = False,
    machine: str | None = None,
    keep_going: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
    **options: Any,
) -> Diagnosis:
    """Find why someone else's output differs from ours, as ``legacy-port diagnose`` does.

    Parameters
    ----------
    program, deck, set, params, fix, jit, machine, keep_going, encoding, decimal, options
        As for ``run``: the run that their output should have come from. The kernel is never jitted.
    theirs
        A ``Result``, or a file that ``compare`` reads.
    rtol, atol
        As for ``compare``.

    Returns
    -------
    Diagnosis
        The first difference, and the causes that account for all of them, if any do.

    Raises
    ------
    InputError
        For bad input, and for an output that has no cell in common with the run.

    Examples
    --------
    >>> theirs = legacy_port.run("scimp", set={"N15": 0.48})
    >>> legacy_port.diagnose("scimp", theirs).causes[0]["options"]
    ['--set', 'N15=0.48']
    """
    require("theirs", theirs, RESULT_OR_FILE)
    ported = program_with(program, options)
    how = {"jit": jit, "machine": machine, "keep_going": keep_going, "encoding": encoding, "decimal": decimal}
    request = make_request(deck, set, params, fix, options=options, **how)
    log = request.new_log()
    findings = diagnose_output(ported, request, theirs, log, rtol=rtol, atol=atol)
    issue_warnings(log.texts("warning"))
    their_files = inputs_of(theirs) if isinstance(theirs, Result) else [theirs]
    return Diagnosis(findings, [*request.files(ported), *their_files])
