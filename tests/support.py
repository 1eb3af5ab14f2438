"""Shorthand that many tests use."""

import os
import re
import shutil
from pathlib import Path

import pytest

from widthdesk.values.clock import CENTRAL

PASSWORD = "a long test password"
ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the folder of outside files is absent")


def moment(text):
    """The moment that a text like `2013-02-01 10:15` means in Chicago."""
    return CENTRAL.parse_moment(text)


def find_program(*names):
    """The path of the first of these that is installed. With none the test skips, or in CI fails."""
    for name in names:
        path = shutil.which(name) or shutil.which(name, path="/usr/sbin")
        if path:
            return path
    message = f"{names[0]} is not installed."
    if os.environ.get("CI"):
        pytest.fail(message)
    pytest.skip(message)


def assert_accessible(page):
    """Asserts that axe finds nothing on the page that breaks WCAG 2.2 AA."""
    from axe_playwright_python.base import AXE_SCRIPT, AxeResults

    options = {
        "runOnly": {"type": "tag", "values": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]},
        # Describing every element that passes, and sending that here, takes longer than the checks.
        "resultTypes": ["violations"],
    }
    page.evaluate(AXE_SCRIPT)
    violations = page.evaluate("async options => (await axe.run(options)).violations", options)
    results = AxeResults({"violations": violations})
    assert not results.violations_count, results.generate_report()


def approval(page_text):
    """What a review page sends when each of its warnings is ticked."""
    codes = re.findall(r'name="acknowledged" value="(\w+)"', page_text)
    return {"version": re.search(r'name="version" value="(\d+)"', page_text)[1], "acknowledged": codes}


def tick_warnings(page):
    page.locator("#decide").wait_for()
    for box in page.get_by_label("I have checked this").all():
        box.check()
