"""`make screenshots`: follows both tutorials on the demo in Chromium, and takes their pictures.

Whatever it types, clicks or expects must also be in the tutorial's text. So it fails if either the
pages or the tutorials change without the other.
"""

import argparse
import io
import re
import shutil
import socket
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from PIL import Image
from playwright.sync_api import Locator, Page, ViewportSize, expect, sync_playwright

EXAMPLES = Path(__file__).resolve().parent
DOCS = EXAMPLES.parent
BROWSERS = ["chromium", "chromium-browser", "google-chrome"]
WINDOW = ViewportSize(width=1000, height=800)
MARGIN_PIXELS = 8
# A file check waits for a worker, which is slow to start on a busy machine.
TIMEOUT_MS = 90_000


@dataclass
class Demo:
    url: str
    passwords: dict[str, str]


@contextmanager
def running_demo() -> Iterator[Demo]:
    """Starts the demo on a free port, and reads its address and passwords from what it prints."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, str(EXAMPLES / "demo.py"), "--port", str(port), "--workers", "1"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout
            passwords = {}
            for line in process.stdout:
                if line.startswith("  first-"):
                    name, password = line.split()
                    passwords[name] = password
                if line.startswith("widthdesk is at "):
                    break
            else:
                sys.exit("The demo didn't start. Its message is above.")
            yield Demo(f"http://127.0.0.1:{port}", passwords)
        finally:
            process.terminate()


class Reader:
    """Takes a tutorial's steps in a browser, and only with words that the tutorial has."""

    def __init__(self, page: Page, tutorial: str, pictures: Path) -> None:
        self.page = page
        self.tutorial = tutorial
        self.pictures = pictures
        self.text = " ".join((DOCS / tutorial).read_text().split())

    def quoted(self, words: str) -> str:
        """The same words, once they have been found in the tutorial."""
        if words not in self.text:
            sys.exit(f"docs/{self.tutorial} doesn't say “{words}”. Make it and screenshots.py agree.")
        return words

    def type(self, label: str, text: str) -> None:
        self.page.get_by_label(self.quoted(label), exact=True).fill(self.quoted(text))

    def press(self, button: str) -> None:
        with self.page.expect_navigation():
            self.page.get_by_role("button", name=self.quoted(button), exact=True).click()

    def click(self, link: str, within: Locator | None = None) -> None:
        """Follows the first link that has these words."""
        words = re.compile(rf"\b{re.escape(self.quoted(link))}\b")
        with self.page.expect_navigation():
            (within or self.page).get_by_role("link", name=words).first.click()

    def see(self, words: str, within: str = "main") -> None:
        """Waits until the element with the CSS selector `within` shows these words."""
        expect(self.page.locator(within)).to_contain_text(self.quoted(words))

    def section(self, heading: str) -> Locator:
        section = self.page.get_by_role("region", name=self.quoted(heading))
        expect(section).to_be_visible()
        return section

    def sign_in(self, name: str, demo: Demo) -> None:
        self.page.get_by_label("Username").fill(self.quoted(name))
        self.page.get_by_label("Password").fill(demo.passwords[name])
        self.press("Sign in")

    def photograph(self, name: str, top: str, bottom: str) -> None:
        """Saves the strip of the page from one element down to another, each given by a CSS selector."""
        self.quoted(f"(images/{name})")
        self.page.evaluate("document.activeElement.blur(); scrollTo(0, 0)")
        self.page.mouse.move(0, 0)
        first = self.page.locator(top).bounding_box()
        last = self.page.locator(bottom).bounding_box()
        assert first and last
        upper = max(0, int(first["y"]) - MARGIN_PIXELS)
        lower = int(last["y"] + last["height"]) + MARGIN_PIXELS
        whole = Image.open(io.BytesIO(self.page.screenshot(full_page=True)))
        strip = whole.crop((0, upper, whole.width, lower)).convert("RGB")
        # A page has few colours, so a palette makes the file much smaller.
        strip.quantize(method=Image.Quantize.MAXCOVERAGE).save(self.pictures / name, optimize=True)


def look_up_a_quote(reader: Reader) -> None:
    reader.page.goto("/")
    reader.type("Symbol, bid and ask", "KYAK 1.50 2.40")
    reader.type("Date", "Feb 1 2013")
    reader.see("$1.00", "#opening .figure")
    reader.see("Complies", "#opening")
    reader.see("$0.50", "#open_outcry .figure")
    reader.see("Too wide", "#open_outcry")
    reader.photograph("lookup.png", top="header.site", bottom="#electronic")

    reader.see("Acceptable Price Range", "#apr")
    reader.see("Opening Exchange Prescribed Width", "#oepw")
    reader.see("Why")
    reader.see("RG13-018's relief allows 2x")

    reader.type("Date", "Feb 19 2013")
    reader.see("$0.50", "#opening .figure")


def compare_exchanges(reader: Reader) -> None:
    reader.click("MIAX")
    reader.type("Symbol, bid and ask", "AGX 250")
    reader.type("Date", "Mar 3 2026")
    reader.see("$40.00", "#opening .figure")
    reader.see("$20.00", ".reasons")

    reader.see("The widest quote that complies on all")
    reader.see("$3.00", "#on-all > :first-child")
    reader.see("Set by ISE", "#on-all > :first-child")
    reader.photograph("exchanges.png", top="#side-by-side", bottom="#side-by-side")


def check_a_file(reader: Reader) -> None:
    reader.click("CBOE")
    reader.click("Check a file")
    reader.page.set_input_files("input[type=file]", DOCS.parent / reader.quoted("docs/examples/quotes.csv"))
    reader.press("Check the file")

    too_wide = reader.section("Furthest over the limit")
    expect(too_wide.locator("tbody tr")).to_have_count(2)
    reader.click("IBM", too_wide)
    reader.see("$0.80", "#opening .figure")


def report_quoting_time(reader: Reader) -> None:
    reader.click("Check a file")
    reader.page.set_input_files("input[type=file]", DOCS.parent / reader.quoted("docs/examples/log.csv"))
    reader.page.get_by_role("radio", name=reader.quoted("Quoting time")).check()
    reader.type("Required, in percent", "60")
    reader.type("Member's column", "firm")
    reader.press("Check the file")

    reader.see("46.15%", "#day")
    reader.click("North")
    reader.see("92.30%", "#day")


def request_relief(reader: Reader, demo: Demo) -> None:
    reader.page.goto("/desk/")
    reader.sign_in("first-clerk", demo)
    reader.click("New request")

    reader.type("Classes", "SVXY")
    reader.type("Explanation", "The fund is rebalancing")
    reader.see("Widens SVXY by up to 2x", "#preview")
    reader.photograph("request.png", top="h1", bottom="#request")

    reader.press("Send for approval")
    reader.see("An approver decides this")


def approve_relief(reader: Reader, demo: Demo) -> None:
    reader.click("first-clerk")
    reader.press("Sign out")
    reader.click("Sign in")
    reader.sign_in("first-approver", demo)
    inbox = reader.section("Awaiting a decision")
    expect(inbox.get_by_role("listitem")).to_have_count(4)
    reader.photograph("inbox.png", top="#queue", bottom="#queue > section:first-of-type")

    reader.click("SVXY", inbox)
    reader.section("What approval will do")
    reader.press("Approve")

    reader.click("Lookup")
    reader.type("Symbol, bid and ask", "SVXY 1.50")
    reader.see("$1.00", "#opening .figure")
    reader.see("Relief", "#opening")


def withdraw_relief(reader: Reader) -> None:
    reader.click("Desk")
    reader.click("SVXY", reader.section("In force"))
    reader.click("Withdraw")

    reader.type("Reason", "The market has calmed")
    reader.press("Withdraw")

    reader.click("Lookup")
    reader.type("Symbol, bid and ask", "SVXY 1.50")
    reader.see("$0.50", "#opening .figure")

    reader.click("Desk")
    reader.click("Audit log")
    reader.see("The market has calmed")


def find_chromium() -> str:
    for name in BROWSERS:
        path = shutil.which(name)
        if path:
            return path
    sys.exit("Chromium is not on PATH. On Debian, install it with: apt install chromium")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=DOCS / "images", help="the folder for the pictures")
    pictures = parser.parse_args().out
    pictures.mkdir(parents=True, exist_ok=True)
    chromium = find_chromium()
    expect.set_options(timeout=TIMEOUT_MS)
    with running_demo() as demo, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        page = browser.new_page(base_url=demo.url, viewport=WINDOW)
        page.set_default_timeout(TIMEOUT_MS)

        trader = Reader(page, "tutorial-trader.md", pictures)
        look_up_a_quote(trader)
        compare_exchanges(trader)
        check_a_file(trader)
        report_quoting_time(trader)

        desk = Reader(page, "tutorial-desk.md", pictures)
        request_relief(desk, demo)
        approve_relief(desk, demo)
        withdraw_relief(desk)
    print(f"Both tutorials work. Their pictures are in {pictures}")


if __name__ == "__main__":
    main()
