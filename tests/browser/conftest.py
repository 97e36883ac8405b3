import pytest
from playwright.sync_api import expect

from tests.browser.actions import ALPHA, eventually, link, summary, window
from tests.harness import chromium, loaded, open_page, serving

# So that a test can drop the connection.
_KEEP_SOCKET = "WebSocket = class extends WebSocket { constructor(...a) { super(...a); self.socket = this } }"


@pytest.fixture(scope="session")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture(scope="session")
def server():
    with serving() as running:
        yield running


@pytest.fixture(scope="session")
def problems():
    return []


@pytest.fixture(scope="session")
def open_watched(browser, server, problems):
    """Open a page whose script errors, failed requests and outside requests count as problems."""

    def watch(page):
        page.set_default_timeout(30_000)
        page.add_init_script(_KEEP_SOCKET)
        page.on("pageerror", lambda error: problems.append(error))
        page.on("console", lambda message: message.type == "error" and problems.append(message.text))
        page.on(
            "request", lambda r: r.url.startswith((server.url, "blob:", "data:")) or problems.append(r.url)
        )

    return lambda query="", **options: open_page(browser, server.url + query, prepare=watch, **options)


@pytest.fixture
def visit(open_watched, server, problems):
    """Open pages. A problem on one, or an error in the server's log, fails the test."""
    pages, logged = [], len(server.log.read_text())
    problems.clear()

    def open_one(*arguments, **options):
        pages.append(open_watched(*arguments, **options))
        return pages[-1]

    yield open_one
    for page in pages:
        page.close()
    assert problems == []
    assert server.log.read_text()[logged:] == ""


@pytest.fixture(scope="session")
def kept(open_watched):
    page = open_watched()
    yield page, link(page)
    page.close()


@pytest.fixture
def page(kept, visit, server):
    """The first page in its opening state. Loading takes seconds, so the tests share it."""
    page, opening = kept
    if not page.url.startswith(f"{server.url}?") or link(page).keys() != opening.keys():
        page.goto(server.url)
        loaded(page)
    page.set_viewport_size({"width": 1366, "height": 768})
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Reset", exact=True).first.click()
    eventually(page, lambda: link(page) == opening and window(page, ALPHA)[:2] == [-7, 2])
    expect(summary(page)).to_contain_text("3.062444")
    expect(page.locator(".caption").get_by_text("Draft")).to_have_count(0)
    return page
