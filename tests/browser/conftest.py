import pytest

from tests.harness import chromium, open_page, serving


@pytest.fixture(scope="session")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture(scope="session")
def server():
    with serving() as running:
        yield running


@pytest.fixture
def visit(browser, server):
    """Open pages. A script error, a failed request, an outside request or a server's error fails the test."""
    pages, problems = [], []
    logged = len(server.log.read_text())

    def watch(page):
        pages.append(page)
        page.set_default_timeout(30_000)
        page.on("pageerror", lambda error: problems.append(error))
        page.on("console", lambda message: message.type == "error" and problems.append(message.text))
        page.on(
            "request", lambda r: r.url.startswith((server.url, "blob:", "data:")) or problems.append(r.url)
        )

    yield lambda query="", **options: open_page(browser, server.url + query, prepare=watch, **options)
    for page in pages:
        page.close()
    assert problems == []
    assert server.log.read_text()[logged:] == ""
