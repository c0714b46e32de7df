"""The pages of a job and of a back-test, in a real browser, and the job's figure."""

from pathlib import Path

import pytest

import legacy_port
from legacy_port.places.outlook.counties import job_charts
from legacy_port.programs.core.runner import Request
from legacy_port.programs.tennessee.job.run import run_job
from tests.places.backtest.level_counties import edit, level

JOB = ("job", "tennessee", "--population", "t", "--fix", "all", "--participation", "steady", "--html", "p.html")
COUNTIES = {1: (100, 100, 110), 2: (1000, 1000, 1000), 3: (200, 250, 250), 4: (100, 100, 100)}
NAMES = {1: "Zeta", 2: "</script><b>Bold", 3: "alpha", 4: "Doña Ana"}


def written():
    return Path("p.html").read_text(encoding="utf-8")


def names(page):
    return page.locator(".counties tbody tr:visible th > :first-child").all_inner_texts()


def fits(page):
    page.evaluate("document.querySelectorAll('details').forEach(part => part.open = true)")
    for width in (1280, 360):
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_a_jobs_page(cli, open_page):
    level(COUNTIES, names=NAMES)
    edit("t/employment.csv", "4,2000,930", "4,2000,460")
    assert cli(*JOB, "--years", 10, "--employment-band", "89:97").status == 3
    page = open_page(written())
    lacks = "(without county 4, whose search never ends)"
    assert page.locator(".headline").inner_text() == f"43,520 people in 2010 and 43,872 in 2020, up 0.8% {lacks}."
    assert lacks in page.locator("#region").inner_text()
    assert page.locator("#region .pyramid").last.locator("td").first.inner_text() == "1,371"
    zeta = page.locator(".counties tr", has_text="Zeta").locator("td").all_inner_texts()
    assert zeta == ["1", "3,520", "3,872", "+10.0%", "1,125", "1.00", "-9.1%"]
    assert "From 2000 to 2010" in page.locator("#record").inner_text()
    assumed = " ".join(page.locator(".assumed").inner_text().split())
    assert "Survival your data Ten-year ratios from survival.csv" in assumed
    assert "Employment band your choice Migration is scaled until 89% to 97%" in assumed
    assert "Future employment the report's Rule original" in assumed
    assert "endless-search" in assumed

    assert names(page) == ["</script><b>Bold", "alpha", "Doña Ana", "Zeta"]
    heading = page.get_by_role("button", name="people 2020")
    heading.press("Enter")
    assert names(page) == ["</script><b>Bold", "alpha", "Zeta", "Doña Ana"]
    heading.press("Space")
    assert names(page) == ["Zeta", "alpha", "</script><b>Bold", "Doña Ana"]  # a county without a figure stays last
    assert page.locator("[aria-sort=ascending]").inner_text() == "people 2020"

    page.get_by_role("button", name="back-test error").focus()
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    assert page.locator("#chosen h3").inner_text() == "Zeta (1)"
    assert page.locator("#chosen .pyramid").last.locator("td").first.inner_text() == "121"
    page.keyboard.press("ArrowDown")
    assert page.locator("#chosen h3").inner_text() == "alpha (3)"
    page.keyboard.press("End")
    assert page.locator("#chosen .pyramid:visible").count() == 1

    page.get_by_label("Find a county").fill("dona")
    assert names(page) == ["Doña Ana"]
    assert page.get_by_role("status").inner_text() == "1 of 4"
    fits(page)


def test_a_long_table_is_shown_in_batches_but_sorted_searched_and_printed_whole(cli, open_page):
    level({n: (100 + n, 100 + n) for n in range(1, 651)})
    cli(*JOB, "--years", 10)
    page = open_page(written())
    shown = page.locator(".counties tbody tr:not([hidden])")
    assert shown.count() == 300
    assert page.get_by_role("status").inner_text() == "350 more appear as you scroll"
    page.locator(".counties thead button", has_text="people 2010").click()
    assert shown.first.locator("th").inner_text() == "Place 650"
    shown.first.locator("button").press("End")
    page.locator("[role=status]", has_text="350").wait_for(state="detached")
    assert shown.count() == 600
    page.get_by_label("Find a county").fill("place 7 ")
    assert names(page)[-1] == "Place 7"
    page.get_by_label("Find a county").fill("")
    page.evaluate("window.dispatchEvent(new Event('beforeprint'))")
    assert shown.count() == 650


def test_a_backtests_page(cli, open_page):
    level(COUNTIES | {4: (100, 100, None)}, names=NAMES)
    cli("backtest", "tennessee", "--population", "t", "--launch", 2000, "--participation", "steady", "--html", "p.html")
    page = open_page(written())
    no_change = page.locator(".errors tr", has_text="no-change").first.locator("td").all_inner_texts()
    assert no_change == ["0.0", "3.0", "-3.0"] * 2
    page.get_by_role("button", name="linear").click()
    assert names(page) == ["alpha", "</script><b>Bold", "Zeta"]
    fits(page)
    assert "4 Doña Ana: the tables give no people in 2010" in page.locator(".left-out").inner_text()


def test_the_bundled_jobs_page_says_what_it_is(cli, open_page):
    assert cli("job", "tennessee", "--out", "o", "--html", "o/p.html").status == 0
    page = open_page(Path("o/p.html").read_text(encoding="utf-8"))
    header = page.locator("header").inner_text()
    assert "bundled example" in header
    assert "has not been back-tested" in header
    assert "Still taken from Tennessee in the 1950s: survival and change in participation" in header
    assert "None is mended" in page.locator(".assumed").inner_text()
    assert page.locator("h2", has_text="Occupations").count() == 1
    fits(page)


@pytest.mark.parametrize(
    ("options", "shown"),
    [
        ((), ["From 2010 to 2020", "From 2000 to 2010", "From 2000 to 2020"]),
        (("--years", 10), ["From 2010 to 2020"]),
        (("--backtest", 2000), ["From 2000 to 2010", "From 2000 to 2020"]),
        (("--backtest", "none"), []),
    ],
)
def test_which_backtests_a_page_has(cli, options, shown):
    level({1: (100, 110, 120, 130)})
    assert cli(*JOB, *options).status == 0
    assert [line.strip()[4:-5] for line in written().splitlines() if "<h3>From" in line] == shown


def test_synthetic_counties_are_not_called_the_users(cli):
    cli("job", "tennessee", "--population", "cards:tennessee/synthetic/population_1970.deck", "--html", "p.html")
    assert "whose figures are synthetic" in written()
    assert "your data" not in written()


def test_a_named_file_of_scores(cli):
    level({1: (100, 110, 125)})
    cli("backtest", "tennessee", "--population", "t", "--launch", 2000, "--csv", "e.csv")
    assert cli(*JOB, "--backtest", "e.csv").status == 0
    assert "These scores are from e.csv" in written()
    assert ">-12.0<" in written()
    assert "is an input" in cli(*JOB[:-1], "e.csv", "--backtest", "e.csv").err
    edit("e.csv", "linear,2010,cells", "linear,2020,cells")
    assert "needs a row for totals and one for cells" in cli(*JOB, "--backtest", "e.csv").err


def test_a_flaw_in_an_old_census_costs_only_the_backtest(cli):
    level({1: (100, 110, 125)})
    edit("t/population.csv", "1990,all,male,100", "1990,all,male,many")
    ran = cli(*JOB)
    assert ran.status == 0
    assert "the page has no back-test" in ran.err
    assert "It could not be made" in written()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((), "give --out DIR"),
        (("--plot", "p.gif"), "must end in .png"),
        (("--out", "o", "--backtest", 2000), "give --html too"),
        (("--out", "o", "--html", "o/tn-employment.txt"), "tn-employment.txt"),
    ],
)
def test_outputs_that_are_refused(cli, arguments, cause):
    ran = cli("job", "tennessee", *arguments)
    assert ran.status == 2
    assert cause in ran.err
    assert not list(Path().iterdir())


def test_the_figure_and_the_python_twin(cli):
    level({1: (100, 100, 110), 2: (100, 100, 100)})
    request = Request(fix=["all"], options={"participation": "steady", "years": 10})
    people, _, pyramid = job_charts(run_job(population="t", counties=[1], request=request))
    assert people.series["projected"][1:] == pytest.approx([3520, 3872])
    assert pyramid.series["female"] == pytest.approx([121] * 16)

    cli(*JOB, "--plot", "p.svg")
    assert "Population, 2 counties" in Path("p.svg").read_text(encoding="utf-8")
    legacy_port.job("tennessee", population="t", fix="all", participation="steady", html="q.html", plot="q.svg")
    assert Path("q.html").read_text(encoding="utf-8") == written()
    assert Path("q.svg").read_bytes() == Path("p.svg").read_bytes()
