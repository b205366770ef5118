import os
import shutil
import socket
import threading
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import httpx
import pytest
import uvicorn
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from tests.support.api import Api
from tests.support.servers import wait_for
from workers.job import run_job

# Limits that only end a test that hangs. The first job may wait for the kernels to compile.
PATIENCE_MS = 300_000
expect.set_options(timeout=PATIENCE_MS)
DESK, PHONE = 1366, 390
# What is wider than the screen, or than its own box. Samples of a user's sheet may scroll.
CUT_OFF = """() => [...document.querySelectorAll("main :is(section, table, td, th, button, h1)")]
  .filter((part) => part.checkVisibility() && !part.closest(".scroll, .cells, .skip"))
  .filter((part) => part.getBoundingClientRect().right > innerWidth + 1
    || part.scrollWidth > part.clientWidth + 1)
  .map((part) => part.outerHTML.slice(0, 200))"""


@pytest.fixture(scope="module")
def browser():
    path = next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    if path is None:
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield (browser := playwright.chromium.launch(executable_path=path))
        browser.close()


@pytest.fixture
def database_kind():
    return "sqlite"


@pytest.fixture
def clocked(service, application):
    """A server in this process, whose clock is the test's. A job runs when the test runs it."""
    application.state.service = service
    web = uvicorn.Server(uvicorn.Config(application, log_config=None, ws="none"))

    def set_clock(moment):
        service.clock = lambda: moment

    with socket.create_server(("127.0.0.1", 0)) as listener:
        address = f"http://127.0.0.1:{listener.getsockname()[1]}"
        (thread := threading.Thread(target=web.run, args=([listener],))).start()
        wait_for(lambda: web.started, "the server to start")
        with httpx.Client(base_url=address, trust_env=False, timeout=300) as http:
            api = Api(http, run_job=partial(run_job, service, is_leaving=lambda: False))
            yield SimpleNamespace(address=address, api=api, set_clock=set_clock)
        web.should_exit = True
        thread.join()


@pytest.fixture
def locale():
    return "en-GB"


@pytest.fixture
def page(browser, locale):
    """A page that fails its test on any error in the browser's console."""
    context = browser.new_context(viewport={"width": DESK, "height": 768}, locale=locale)
    errors = []
    page = context.new_page()
    page.set_default_timeout(PATIENCE_MS)
    # Chromium also logs the status of a form that the server refuses, which tests do on purpose.
    refusals = tuple(f"status of {status}" for status in (401, 409, 422))

    def note(message):
        if message.type == "error" and not any(text in message.text for text in refusals):
            errors.append(message.text)

    page.on("console", note)
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.on("dialog", lambda dialog: dialog.accept())
    yield page
    context.close()
    assert errors == []


@pytest.fixture
def look(page):
    """Check that nothing is cut off on a phone or at a desk, and that axe finds no serious fault.

    With SCREENSHOTS set to a folder, also keep pictures.
    """

    def look(name):
        page.wait_for_load_state()
        for width in (PHONE, DESK):
            page.set_viewport_size({"width": width, "height": 768})
            if folder := os.environ.get("SCREENSHOTS"):
                page.screenshot(path=Path(folder) / f"{name}-{width}.png", full_page=True)
            assert page.evaluate(CUT_OFF) == [], (name, width)
            assert page.evaluate("document.documentElement.scrollWidth") <= width, name
            assert page.locator("main marquee").count() == 0, "A user's text became markup."
        faults = [
            (fault["id"], fault["nodes"][0]["html"], fault["nodes"][0]["failureSummary"])
            for fault in Axe().run(page).response["violations"]
            if fault["impact"] in ("serious", "critical")
        ]
        assert faults == [], name

    return look
