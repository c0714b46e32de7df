"""The page of ``explain --html``, in a real browser."""

import pytest

import legacy_port
from legacy_port.report import explanation_page
from legacy_port.resources import CARDS


@pytest.fixture
def explained(open_page, tmp_path):
    def page_of(*arguments, **keywords):
        legacy_port.explain(*arguments, **keywords).to_html(tmp_path / "why.html")
        return open_page((tmp_path / "why.html").read_text(encoding="utf-8"))

    return page_of


def test_operands_and_sums_open_by_click_down_to_a_card(explained):
    page = explained("scimp", of="TOTPOP", at="year=1")
    root = page.locator("#root")
    assert "Equation 6.2, line 11970" in root.inner_text()
    for name in ("BASPP", "sum of 56 terms BASP", "BASP[age=25,sex=male,race=native]", "EMM"):
        root.get_by_role("button", name=name, exact=True).first.click()
    assert "It is an input, from bundled cards/scimp/nome.deck, card" in root.inner_text()
    assert page.locator("#guesses").inner_text().count("inferred") > 0
    for width in (1280, 360):
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") <= width
    root.get_by_role("button", name="BASPP", exact=True).click()
    assert root.locator(".account").count() == 1


def test_the_keyboard_opens_and_closes(explained):
    page = explained("tn-employment", of="AG70")
    page.keyboard.press("Tab")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    button = page.get_by_role("button", name="AG50[year=1950]")
    assert button.get_attribute("aria-expanded") == "true"
    assert "= 1746 + 0" in page.locator("#root").inner_text()
    page.keyboard.press("Tab")
    page.keyboard.press("Space")
    assert "card 5, columns 4-9" in page.locator("#root").inner_text()
    page.keyboard.press("Escape")
    page.keyboard.press("Escape")
    assert page.locator("#root .account").count() == 1
    assert button.evaluate("button => button === document.activeElement")


def test_where_the_page_ends_it_gives_the_way_on(explained, monkeypatch):
    monkeypatch.setattr(explanation_page, "MOST_EQUATIONS", 1)
    page = explained("tn-employment", of="AG70")
    page.get_by_role("button", name="AG50[year=1950]").click()
    assert "--of AG50 --at 'county=53,year=1950'" in page.locator("#root").inner_text()


def test_text_from_a_deck_stays_text(explained):
    name = "</SCRIPT><B>{0}&AMP;"
    cards = (CARDS / "lbl-migration/west_virginia.deck").read_text().replace("    WEST VIRGINIA", f"    {name}")
    page = explained("lbl-migration", cards.splitlines(), of="F")
    assert name in page.locator("#root").inner_text()
    assert name in page.locator("h1").inner_text()
