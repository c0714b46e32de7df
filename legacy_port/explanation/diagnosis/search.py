"""The plan of the search. It goes from the simplest causes to the less simple, and stops when some fit."""

from collections.abc import Callable, Iterator

from legacy_port.errors import InputError
from legacy_port.explanation.diagnosis.bench import Bench
from legacy_port.explanation.diagnosis.changes import ChangeSearch
from legacy_port.explanation.diagnosis.evidence import has_evidence
from legacy_port.explanation.diagnosis.hypotheses import MODERN, Hypothesis, Setup
from legacy_port.explanation.diagnosis.linear import Linear
from legacy_port.explanation.diagnosis.repunching import Repunching
from legacy_port.explanation.diagnosis.scanning import Scan
from legacy_port.explanation.diagnosis.switches import SwitchSearch

_LONG_SHOTS = 18
_MOST_SETUPS = 3
_NEARER = 0.9


class Search:
    """One search. ``ours`` is the user's own run, recorded; without it only switches are tried."""

    def __init__(self, bench: Bench, ours: Linear | None, announce: Callable[[str], None]) -> None:
        self._bench = bench
        self._announce = announce
        self._given = bench.options.given
        self.switches = SwitchSearch(bench)
        self._searches: dict[Hypothesis, ChangeSearch] = {}
        if ours:
            self._searches[ours.hypothesis] = ChangeSearch(ours)

    @property
    def cut_short(self) -> bool:
        """Whether more changes may fit than were tried."""
        return any(search.cut_short for search in self._searches.values())

    def fitting(self) -> list[Hypothesis]:
        """The hypotheses that fit, as far as the first stage that gives one with evidence behind it."""
        found: list[Hypothesis] = []
        for hypotheses in self._stages():
            found += hypotheses
            if any(has_evidence(self._bench, hypothesis) for hypothesis in hypotheses):
                break
        return found

    def _stages(self) -> Iterator[list[Hypothesis]]:
        """The hypotheses that fit, stage by stage. A stage is searched only when it is asked for."""
        self._announce("fixes and the machine")
        setups = self.switches.simplest()
        found = self._by_switches()
        ours = self._searches.get(Hypothesis(self._given))
        if ours:
            self._announce("one changed input")
            found += ours.search(self._given, long_shots=0 if found else _LONG_SHOTS)
        yield found

        self._announce("several fixes")
        self.switches.search()
        yield self._by_switches()
        if ours is None:
            return

        if len(ours.linear.outcome.differing) > 1:  # one figure could be no evidence for these
            yield from self._less_simple(ours, setups)
        elif not found:  # no input moves that figure alone
            return
        self._announce("slips that change several inputs")
        yield Repunching(ours).search()

    def _less_simple(self, ours: ChangeSearch, setups: list[Setup]) -> Iterator[list[Hypothesis]]:
        """The stages that need more than one differing figure to be believed."""
        self._announce("a fix or the machine, with one changed input")
        for setup in self._likeliest_setups(ours, [*setups, self.switches.nearest]):
            if found := self._with_a_change(setup):  # even a mere fit shows that the switches are theirs
                yield found
                break

        self._announce("inputs that choose a case")
        scan = Scan(ours)
        found = scan.search()
        if scan.stand_in and not found and (search := self._search_around(scan.stand_in)):
            found = search.search(self._given, _LONG_SHOTS)
        yield found

    def _by_switches(self) -> list[Hypothesis]:
        return [Hypothesis(setup) for setup in self.switches.fitting()]

    def _likeliest_setups(self, ours: ChangeSearch, setups: list[Setup]) -> list[Setup]:
        """Of setups that change the run, those that one further change would bring nearest."""
        misfits: dict[Setup, float] = {}
        distances = {ours.linear.outcome.distance}
        for setup in setups:
            outcome = self._bench.of(setup)
            if outcome and outcome.distance not in distances:
                distances.add(outcome.distance)
                misfits[setup] = ours.least_misfit(outcome)
        ranked = sorted(misfits, key=misfits.__getitem__)
        # Each costs a recorded run, so only the first is tried unless the others look better than no switch at all.
        as_given = ours.least_misfit(ours.linear.outcome)
        likeliest = ranked[:1] + [setup for setup in ranked[1:_MOST_SETUPS] if misfits[setup] < as_given]
        # The sample of figures was chosen for our run, and may miss what is left under a setup that is much nearer.
        nearest = self._bench.of(self.switches.nearest)
        if nearest and nearest.distance < _NEARER * ours.linear.outcome.distance:
            likeliest.insert(0, self.switches.nearest)
        if self._given ^ {MODERN} in misfits:
            likeliest.append(self._given ^ {MODERN})
        return list(dict.fromkeys(likeliest))

    def _with_a_change(self, setup: Setup) -> list[Hypothesis]:
        """Changes that fit under some switches, each without those that it does not need."""
        search = self._search_around(Hypothesis(setup))
        found = search.search(setup, _LONG_SHOTS // 3) if search else []
        return list(map(self._without_spare, found))

    def _without_spare(self, hypothesis: Hypothesis) -> Hypothesis:
        """A hypothesis that fits, less each switch without which it still fits."""
        setup = hypothesis.setup
        options = self._bench.options
        thrown = setup ^ self._given
        if options.is_all(setup):  # one word names them all, so nothing is gained by leaving some out
            thrown -= options.all_fixes
        for switch in sorted(thrown):
            outcome = self._bench.run(Hypothesis(setup ^ {switch}, hypothesis.change))
            if outcome and outcome.fits:
                setup ^= {switch}
        return Hypothesis(setup, hypothesis.change)

    def _search_around(self, hypothesis: Hypothesis) -> ChangeSearch | None:
        """A search by the slopes of another recorded run than the user's own."""
        if hypothesis not in self._searches:
            try:
                self._searches[hypothesis] = ChangeSearch(Linear(self._bench, hypothesis))
            except InputError:  # it takes too many steps to record
                return None
        return self._searches[hypothesis]
