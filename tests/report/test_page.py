"""The HTML page, in a real browser."""

import legacy_port
from legacy_port.programs import REGISTRY
from legacy_port.report.page import render
from legacy_port.verification.subjects import subject_names


def test_the_whole_page(open_page):
    report = legacy_port.verify()
    page = open_page(render(report))
    assert page.locator(".verdict").inner_text().startswith("Passed")
    assert page.locator("#summary tbody a").all_inner_texts() == subject_names()
    assert all(page.locator(f"#{name} img").count() for name in REGISTRY)
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    for area in ("Nome", "Kenai", "Loudon", "Washington", "U.S. Census Bureau"):
        assert area in page.locator("#hindsight").inner_text()
    fitted = page.locator("#tn-worksheets summary", has_text="Worksheet VIa")
    assert "0 of 69 exact, 68 fitted" in fitted.inner_text()
    assert [fitted.locator(f".is-{status}").count() for status in ("fitted", "exact")] == [1, 0]
    mismatches = [cell for s in report.sections for t in s.tables for cell in t.cells if cell.status != "exact"]
    assert page.locator(".commands code").all_text_contents() == [cell.explain for cell in mismatches]

    page.locator("#scimp summary", has_text="Appendix B").click()
    cells = page.locator("#scimp-1 .grid td div")
    assert cells.count() == 2493
    assert cells.first.inner_text() == "63 63"

    page.get_by_label("Only mismatches").check()
    listed = sum(cell.status == "explained" and not cell.says for cell in mismatches)
    assert page.locator(".grid div.explained:visible").count() == listed
    assert page.locator("#scimp .grid tbody tr:visible:not(:has(.explained))").count() == 0
    page.get_by_label("Only mismatches").uncheck()

    page.evaluate("document.querySelectorAll('details').forEach(table => table.open = true)")
    for width in (1280, 360):
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_a_failure_is_shown(open_page):
    page = open_page(render(legacy_port.verify("scimp", set="N13=.021")))
    assert page.locator(".verdict").inner_text().startswith("Failed")
    assert "--set N13=.021" in page.locator("header").inner_text()
    assert page.locator(".divergence tbody tr").count() == 10


def test_text_from_a_file_stays_text(open_page, tmp_path):
    name = "<img src=x onerror=document.title=1><b>&amp;"
    for file, value in (("<i>a.csv", 1), ("b.csv", 2)):
        (tmp_path / file).write_text(f'variable,county,value\n"<u>POP","{name}",{value}\n')
    page = open_page(render(legacy_port.compare(tmp_path / "<i>a.csv", tmp_path / "b.csv")))
    assert name in page.locator(".grid").inner_text()
    assert page.locator("main img, main u").count() == 0
