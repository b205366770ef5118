import os
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

# Limits that only end a test that hangs. The first job may wait for the kernels to compile.
PATIENCE_MS = 300_000
expect.set_options(timeout=PATIENCE_MS)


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
def page(browser):
    """A page that fails its test on any error in the browser's console."""
    context, errors = browser.new_context(viewport={"width": 1280, "height": 800}), []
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
    """Check that a page fits a phone. With SCREENSHOTS set to a folder, also keep pictures."""

    def look(name):
        for width in (390, 1280):
            page.set_viewport_size({"width": width, "height": 800})
            assert page.evaluate("document.documentElement.scrollWidth") <= width, name
            assert page.locator("main marquee").count() == 0, "A user's text became markup."
            if folder := os.environ.get("SCREENSHOTS"):
                page.screenshot(path=Path(folder) / f"{name}-{width}.png", full_page=True)

    return look
