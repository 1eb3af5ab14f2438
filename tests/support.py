"""Shorthand that many tests use."""

import re
from pathlib import Path

import pytest

from widthdesk.values.clock import CENTRAL

PASSWORD = "a long test password"
ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the folder of outside files is absent")


def moment(text):
    """`2013-02-01 10:15`, in Chicago."""
    return CENTRAL.parse_moment(text)


def assert_accessible(page):
    from axe_playwright_python.sync_playwright import Axe

    rules = {"runOnly": {"type": "tag", "values": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]}}
    results = Axe().run(page, options=rules)
    assert not results.violations_count, results.generate_report()


def approval(page_text):
    """What a review page sends when each of its warnings is ticked."""
    codes = re.findall(r'name="acknowledged" value="(\w+)"', page_text)
    return {"version": re.search(r'name="version" value="(\d+)"', page_text)[1], "acknowledged": codes}


def tick_warnings(page):
    page.locator("#decide").wait_for()
    for box in page.get_by_label("I have checked this").all():
        box.check()
