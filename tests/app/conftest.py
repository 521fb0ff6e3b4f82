from urllib.parse import urlsplit

import pytest


@pytest.fixture
def page(browser, address):
    """At an empty start. It must raise no error, and ask nothing of another host."""
    with browser.new_context(viewport={"width": 1280, "height": 900}) as context:
        context.grant_permissions(["clipboard-read", "clipboard-write"])
        opened, faults = context.new_page(), []
        opened.on("pageerror", lambda error: faults.append(error))
        opened.on(
            "request",
            lambda request: faults.extend([request.url] * (urlsplit(request.url).hostname not in ("127.0.0.1", None))),
        )
        opened.goto(address)
        opened.get_by_text("What is the job?").wait_for()
        yield opened
        assert faults == []
