"""Take the README's screenshot."""

from pathlib import Path

from tests.harness import chromium, open_page, serving

if __name__ == "__main__":
    with serving() as server, chromium() as browser:
        page = open_page(browser, server.url, device_scale_factor=1.5)
        page.wait_for_timeout(3000)
        page.screenshot(path=Path(__file__).parents[1] / "assets" / "hemisphere.png")
