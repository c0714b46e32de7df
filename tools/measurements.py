"""What the benchmark measures. Each function of ``MEASUREMENTS`` gives some rows of docs/performance.md."""

import re
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeAlias

import workloads
from _measuring import Copy, Cost, in_turns, measure

VARY = ["--vary", "P1=uniform:0:.06", "E1=uniform:0:1", "N16=normal:.81:.1", "DDL=scale:triangular:.5:1:1.5"]
MILLION = 1_000_000
OTHER_REPLAYS = ("task9aa", "lbl-migration", "pnw-demographic", "tn-population-1970")
TENNESSEE_CHAINS = {
    "--employment": "employment",
    "--population": "population-1970",
    "--industry": "industry-combination",
}


class Ratio(NamedTuple):
    """The cost of some work, beside that of another way of doing it if there is one."""

    work: str
    cost: Cost
    against: str = ""
    baseline: Cost | None = None
    target: str = ""


class Growth(NamedTuple):
    """The cost of some work at its usual size, and at ten times that."""

    work: str
    size: int
    small: Cost
    large: Cost


Rows: TypeAlias = Iterator[Ratio | Growth]


@dataclass(frozen=True)
class Bench:
    """The project as it is, and whatever there is to measure it against."""

    now: Copy
    older: Copy | None
    scimp_peer: Path | None
    tennessee_peers: Path | None

    def against_older(self, work: str, how: Callable[[Copy], Cost], rounds: int, target: str = "") -> Ratio:
        """Some work as it is done now, in turns with the older commit if there is one."""
        if self.older is None:
            (ours,) = in_turns(rounds, partial(how, self.now))
            return Ratio(work, ours)
        ours, theirs = in_turns(rounds, partial(how, self.now), partial(how, self.older))
        return Ratio(work, ours, self.older.name, theirs, target)

    def warm_up(self, how: Callable[[Copy], Cost]) -> None:
        """Do some work untimed, so that its kernel is compiled and cached."""
        how(self.now)
        if self.older:
            how(self.older)

    def growth(self, work: str, size: int, arguments: Callable[[int], Sequence[object]], status: int = 0) -> Growth:
        """One command at two sizes. ``arguments`` makes its inputs."""
        small, large = (self.now.run(*arguments(n), status=status) for n in (size, 10 * size))
        return Growth(work, size, small, large)


def command(*arguments: object, status: int = 0, bytecode: bool = False) -> Callable[[Copy], Cost]:
    """A command that either copy of the project can run."""
    return lambda copy: copy.run(*arguments, status=status, bytecode=bytecode)


def replay(bench: Bench) -> Rows:
    """One run of a bundled study, from a cold process and within Python."""
    yield bench.against_older("`run scimp`", command("run", "scimp"), 31, "0.8")
    for program in OTHER_REPLAYS:
        yield bench.against_older(f"`run {program}`", command("run", program), 31, "0.8")
    installed = command("run", "scimp", bytecode=True)
    bench.warm_up(installed)
    yield bench.against_older("`run scimp`, with cached bytecode", installed, 31, "0.8")
    numpy = partial(measure, [sys.executable, "-c", "import numpy"])
    ours, theirs = in_turns(7, partial(bench.now.run, "run", "scimp"), numpy)
    yield Ratio("`run scimp`", ours, "`import numpy`", theirs, "5")
    yield bench.against_older('`legacy_port.run("scimp")`', lambda copy: copy.call("legacy_port.run('scimp')", 20), 3)


def _peer_runs(peer: Path, runs: int) -> Cost:
    """What so many runs cost the restored SCIMP listing, by its own clock for 20,000."""
    menu = "L\nT,20000\nQ\n"
    deck = workloads.CARDS / "scimp/nome.deck"
    said = subprocess.run([peer, deck], input=menu, capture_output=True, text=True).stdout
    microseconds = float(re.findall(r"YEAR RUN *([\d.]+)", said)[0])
    return Cost(runs * microseconds / 1e6)


def prepare(bench: Bench) -> Rows:
    """One call of a prepared model."""
    work = "one call of a prepared SCIMP"
    call = partial(bench.now.call, "model([.3, .4])", 10_000, "model = legacy_port.prepare('scimp', vary=['E1', 'P7'])")
    if bench.scimp_peer:
        ours, theirs = in_turns(3, call, partial(_peer_runs, bench.scimp_peer, 1))
        yield Ratio(work, ours, "gfortran", theirs, "1")
    else:
        (ours,) = in_turns(3, call)
        yield Ratio(work, ours)


def sweep(bench: Bench) -> Rows:
    """SCIMP's sweep on every core, and TASK9AA's on one."""
    work = "a sweep of 1,000,000 SCIMP runs"
    arguments = ["sweep", "scimp", *VARY, "--csv", "quantiles.csv", "--runs"]
    bench.warm_up(command(*arguments, 100))
    yield bench.against_older(work, command(*arguments, MILLION), 9, "0.85")
    if bench.scimp_peer:
        million = partial(bench.now.run, *arguments, MILLION)
        ours, theirs = in_turns(2, million, partial(_peer_runs, bench.scimp_peer, MILLION))
        yield Ratio(work, ours, "gfortran", theirs, "0.125, in 1 GB")
    yield bench.growth("`sweep scimp`, runs", 100_000, lambda runs: [*arguments, runs])

    statement = "legacy_port.sweep('task9aa', vary={'SR': 'scale:uniform:.99:1'}, runs=20_000, threads=1)"
    work = "20,000 TASK9AA runs on one core, within Python"
    yield bench.against_older(work, lambda copy: copy.call(statement, 1), 3, "0.5")


def berkeley(bench: Bench) -> Rows:
    """Berkeley's model on as many areas as the country has counties, each of 4 groups over 2 intervals."""
    arguments = ["run", "lbl-migration", workloads.berkeley(3100)]
    yield Ratio("`run lbl-migration`, 3,100 areas, compiling its kernel", bench.now.run(*arguments))
    yield bench.against_older("`run lbl-migration`, 3,100 areas", command(*arguments), 2, "0.33, no more memory")
    yield bench.growth("`run lbl-migration`, areas", 310, lambda n: ["run", "lbl-migration", workloads.berkeley(n)])


def _two_results(copy: Copy, years: int) -> list[str]:
    """The CSV files of SCIMP on two machines, which agree."""
    deck = workloads.scimp(years)
    names = [f"original{years}.csv", f"modern{years}.csv"]
    copy.run("run", "scimp", deck, "--csv", names[0])
    copy.run("run", "scimp", deck, "--csv", names[1], "--machine", "modern")
    return names


def compare(bench: Bench) -> Rows:
    """Two long SCIMP results, cell by cell."""
    compare_200 = command("compare", *_two_results(bench.now, 200))
    yield bench.against_older("`compare`, 200 years of SCIMP", compare_200, 2, "0.33, memory too")
    longest = bench.now.run("compare", *_two_results(bench.now, 999))
    yield Ratio("`compare`, 999 years of SCIMP", longest, target="1 GB")


def _tennessee_job(copy: Copy, counties: int, *, cards: bool) -> list[object]:
    """The arguments of a whole job on so many counties, from decks or from tables."""
    arguments: list[object] = ["job", "tennessee"]
    for flag, name in TENNESSEE_CHAINS.items():
        if not Path(name).exists():
            study = f"cards:tennessee/synthetic/{name.replace('-', '_')}.deck"
            copy.run("deck", "export", f"tn-{name}", study, "--out", name)
        source = workloads.more_counties(Path(name), counties)
        if cards:
            copy.run("deck", "build", f"tn-{name}", source, "--out", f"{source}.deck")
            source += ".deck"
        arguments += [flag, source]
    return arguments


def tennessee(bench: Bench) -> Rows:
    """All nine programs: on the state's counties from cards, and on the country's from tables."""
    work = "`job tennessee`, 95 counties on the 1620"
    job = [*_tennessee_job(bench.now, 95, cards=True), "--out"]
    yield bench.against_older(work, command(*job, "1620"), 3)
    if folder := bench.tennessee_peers:
        bench.now.run(*job, "modern", "--machine", "modern")  # makes each step's input cards
        decks = sorted(Path("modern").glob("tn-*.deck"))

        def nine_peers() -> Cost:
            costs = [measure([folder / deck.stem.replace("-", "_")], stdin=str(deck)) for deck in decks]
            return Cost(sum(cost.seconds for cost in costs))

        ours, theirs = in_turns(7, partial(bench.now.run, *job, "1620"), nine_peers)
        yield Ratio(work, ours, "gfortran", theirs, "13")

    country = command(*_tennessee_job(bench.now, 3100, cards=False), "--out", "country")
    yield bench.against_older("`job tennessee`, 3,100 counties from tables", country, 3, "0.6")


def verify(bench: Bench) -> Rows:
    """All the evidence, with the page."""
    yield bench.against_older("`verify --html`", command("verify", "--html", "evidence.html"), 5, "0.6")


def unasked(bench: Bench) -> Rows:
    """Commands that need only a little of a large input, or of the package."""
    show = command("deck", "show", "scimp", workloads.long_deck(200_000), "--cards", 5)
    yield bench.against_older("`deck show --cards 5`, of 200,000", show, 1)
    bench.now.run("deck", "export", "scimp", "--out", "nome.xlsx")
    workbook = command("run", "scimp", workloads.formatted_workbook("nome.xlsx"))
    yield bench.against_older("a workbook with 400,000 formatted empty cells", workbook, 1)
    refusal = command("run", "lbl-migration", workloads.berkeley_over_the_limit(), status=2)
    yield bench.against_older("refusing a Berkeley deck that is over the limit", refusal, 1)
    yield bench.against_older("`verify --table 10`", command("verify", "scimp", "--table", "Table 10"), 3)
    yield bench.against_older("`--help`", command("--help"), 5)


def sizes(bench: Bench) -> Rows:
    """Long runs, and long decks."""
    yield bench.growth("`run scimp --csv`, years", 20, lambda n: ["run", "scimp", workloads.scimp(n), "--csv", "-"])
    yield bench.growth(
        "`run task9aa --csv`, cycles", 30, lambda n: ["run", "task9aa", "--set", f"TL={n}", "--csv", "-"]
    )
    yield bench.growth("`deck convert`, cards", 10_000, lambda n: ["deck", "convert", workloads.long_deck(n), "a.h80"])


def explain(bench: Bench) -> Rows:
    """The last year's population, back to the cards."""

    def arguments(years: int) -> list[object]:
        return ["explain", "scimp", workloads.scimp(years), "--of", "TOTPOP", "--at", f"year={years}"]

    yield bench.growth("`explain scimp`, years", 20, arguments)
    yield Ratio("`explain scimp`, 999 years, which is near its limit", bench.now.run(*arguments(999)))


def diagnose(bench: Bench) -> Rows:
    """Finding one changed coefficient."""

    def arguments(years: int) -> list[object]:
        deck = workloads.scimp(years)
        bench.now.run("run", "scimp", deck, "--set", "N15=.48", "--csv", "theirs.csv")
        return ["diagnose", "scimp", "theirs.csv", "--deck", deck]

    yield bench.growth("`diagnose scimp`, years", 20, arguments, status=1)  # as the results differ


def calibrate(bench: Bench) -> Rows:
    """Fitting two coefficients to each year's population."""

    def arguments(years: int) -> list[object]:
        deck = workloads.scimp(years)
        bench.now.run("run", "scimp", deck, "--set", "N15=.6", "--set", "E1=.3", "--csv", "observed.csv")
        fit = ["--to", "observed.csv", "--keep", "TOTPOP", "--vary", "N15=0:1", "E1=0:1"]
        return ["calibrate", "scimp", deck, *fit, "--out", f"fitted{years}.nml"]

    bench.now.run("sweep", "scimp", *VARY, "--runs", 100)  # compiles the kernel
    yield bench.growth("`calibrate scimp --to`, years", 20, arguments)


def places(bench: Bench) -> Rows:
    """From a census to a projection and its back-test, for a state's counties."""

    def imported(counties: int) -> list[object]:
        return ["deck", "import", "tennessee", workloads.census(counties), "--out", f"imported{counties}"]

    def backtest(counties: int) -> list[object]:
        return ["backtest", "tennessee", "--population", workloads.three_censuses(counties), "--launch", 2010]

    def outlook(counties: int) -> list[object]:
        tables = workloads.three_censuses(counties)
        outputs = ["--out", f"outlook{counties}", "--html", "outlook.html"]
        return ["job", "tennessee", "--population", tables, "--fix", "all", *outputs]

    yield bench.growth("`deck import tennessee`, counties", 95, imported)
    yield bench.growth("`backtest tennessee`, counties", 95, backtest)
    yield bench.growth("`job tennessee --html`, counties", 95, outlook)


MEASUREMENTS: list[Callable[[Bench], Rows]] = [
    replay,
    prepare,
    sweep,
    berkeley,
    compare,
    tennessee,
    verify,
    unasked,
    sizes,
    explain,
    diagnose,
    calibrate,
    places,
]
