"""Pages in headless Chromium, on the screen and in print."""

import io
import shutil
import unicodedata

import pytest

HEIGHT = 720


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api")
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if program is None:
        pytest.skip("chromium is not on the PATH")
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, timeout=120_000)


@pytest.fixture
def visit(browser):
    """Opens a page. Afterwards, it must have asked for nothing else and raised no error."""
    page, requests, errors = browser.new_page(viewport={"width": 1280, "height": HEIGHT}, offline=True), [], []
    page.set_default_timeout(120_000)
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))
    page.on("console", lambda message: errors.append(message.text))

    def go(folder, anchor="", name="report.html"):
        page.goto((folder / name).as_uri() + anchor)
        return page

    yield go
    page.close()
    assert len(requests) == 1 and not errors


def printed(page):
    """The text of each sheet, without white space, which depends on where lines break."""
    reader = pytest.importorskip("pypdf").PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True)))
    return [squeezed(sheet.extract_text()) for sheet in reader.pages]


def squeezed(text):
    return "".join(unicodedata.normalize("NFKC", text).split())
