"""Chromium on Django's live server. A script error or a breach of the content security policy fails the test."""

import os
import re
import shutil

import pytest

from tests.support import unavailable

CHROMIUM_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
PATIENCE_MS = 20_000


class Console:
    """The errors that the browser has reported."""

    def __init__(self):
        self.errors = []
        self._allowed = []

    def allow(self, pattern):
        """Expect errors that match, such as "status of 409" in a test of conflicts."""
        self._allowed.append(pattern)

    def watch(self, context):
        context.on("console", lambda message: self._note(message) if message.type == "error" else None)
        context.on("weberror", lambda error: self.errors.append(f"Uncaught: {error.error.stack or error.error}"))

    def unexpected(self):
        return [error for error in self.errors if not any(re.search(pattern, error) for pattern in self._allowed)]

    def _note(self, message):
        self.errors.append(f"{message.text} ({message.location.get('url', '')})")


@pytest.fixture(scope="session")
def browser():
    path = next(filter(None, map(shutil.which, CHROMIUM_NAMES)), None)
    if path is None:
        unavailable("Chromium is not on PATH.")
    from playwright.sync_api import expect, sync_playwright

    # Playwright keeps an event loop in this thread, which Django would take for asynchronous code.
    os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=["--disable-gpu", *OFFLINE])
        yield chromium
        chromium.close()


@pytest.fixture
def console():
    return Console()


@pytest.fixture
def open_page(browser, console):
    """`open_page(base_url, **context_options)`: a page in a browser profile of its own, for any server."""
    contexts = []

    def open_page(base_url, **options):
        context = browser.new_context(base_url=base_url, **{"viewport": {"width": 1360, "height": 850}, **options})
        context.set_default_timeout(PATIENCE_MS)
        console.watch(context)
        contexts.append(context)
        return context.new_page()

    yield open_page
    for context in contexts:
        context.close()
    assert not console.unexpected(), "The browser reported errors."


@pytest.fixture
def new_page(live_server, transactional_db, open_page):
    """`new_page(user)`: a page on the live server, signed in as that user, or as no one."""
    from django.test import Client

    def new_page(user=None, **options):
        page = open_page(live_server.url, **options)
        if user is not None:
            client = Client()
            client.force_login(user)
            cookies = [{"name": name, "value": c.value, "url": live_server.url} for name, c in client.cookies.items()]
            page.context.add_cookies(cookies)
        return page

    return new_page


@pytest.fixture
def page(new_page):
    return new_page()
