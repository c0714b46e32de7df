"""Fixtures that every test can use."""

import io
import os
import shutil
import sys
from typing import NamedTuple

import pytest
from hypothesis import settings

from legacy_port.cli.main import main

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


class Ran(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys, monkeypatch, tmp_path):
    """Runs the command line in this process, in an empty folder: ``cli("run", "scimp", stdin="...")``."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, stdin=b""):
        data = stdin.encode() if isinstance(stdin, str) else stdin
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return Ran(status, *capsys.readouterr())

    return run


@pytest.fixture
def open_page(tmp_path):
    """Opens HTML in Chromium, offline. The page must ask for nothing from outside, and raise no error."""
    if not (CHROMIUM or os.environ.get("LEGACY_PORT_NEEDS_TOOLS")):
        pytest.skip("no Chromium")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
        outside = []

        def open_page(html):
            (tmp_path / "page.html").write_text(html, encoding="utf-8")
            page = browser.new_context(offline=True).new_page()
            page.set_default_timeout(300_000)  # the page is large, and no test is timed
            page.on("request", lambda r: r.url.startswith(("file:", "data:")) or outside.append(r.url))
            page.on("pageerror", outside.append)
            page.goto((tmp_path / "page.html").as_uri())
            return page

        yield open_page
        browser.close()
        assert outside == []
