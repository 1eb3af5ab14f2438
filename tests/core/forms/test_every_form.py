"""Opens every page of tests/access/routes.py, and holds each form on it to what all forms promise.

A new form is found by itself. Add the typing that it needs to TYPED, and its record to `site_records`.
"""

import re
from copy import deepcopy
from datetime import timedelta
from pathlib import Path
from urllib.parse import urljoin, urlsplit

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.template.library import SimpleNode
from django.test import Client
from django.urls import resolve
from django.utils import timezone

from circulars.actions.receiving import receive
from circulars.originals import Upload
from core.actions import tokens
from core.actions.passwords import reset_path
from core.models import AuditEntry, Delivery, Event, Mail
from lookup.models import QuoteCheck
from relief import actions
from tests.access.conftest import records  # noqa: F401
from tests.access.routes import ROUTES
from tests.access.test_every_route import WRITES
from tests.bundle import rolled_back
from tests.circulars.samples import WIDTH_TEXT
from tests.core.forms.pages import forms_in
from tests.lookup.checks.test_uploads import work
from tests.relief.support import asked, grant
from tests.support import PASSWORD

TEMPLATES = Path(__file__).parents[3] / "templates"
PAGES = {url: methods for url, methods in ROUTES.items() if not url.startswith("/api/")}
QUOTES = ("quotes.csv", b"symbol,date,phase,bid,ask\nKYAK,2013-02-01,opening,1.50,2.50\n")
NEW_PASSWORD = "quite another passphrase"

# What is typed into the fields of these names, on each page whose path matches. True ticks every such box.
TYPED = {
    "": {
        "reason": "A reason",
        "explanation": "An explanation",
        "resolution.0": "Entered",
        "file": ("original.txt", b"As it was printed"),
    },
    "^/check/|/check/$": {"file": QUOTES},
    "password": {
        "email": "clerk@example.com",
        "old_password": PASSWORD,
        "new_password1": NEW_PASSWORD,
        "new_password2": NEW_PASSWORD,
    },
    "^/account/(invite/)?$": {"name": "Pat", "email": "pat@example.com", "firm": "Acme"},
    "^/desk/(inbox/backlog/)?$": {"item": True},
    "relief/new": {"classes": "GE", "firm": "Acme"},
    "amend": {"opening_near": "3x"},
    "exchanges": {"code": "MIAX", "name": "MIAX Options", "time_zone": "America/New_York"},
    "breakers/$": {"symbol": "KO", "triggered_at": "2013-03-04 09:00"},
    "breakers/import": {"file": ("list.csv", b"Symbol,Trigger Time\nKO,3/4/2013 10:00:00 AM\n")},
    "classes/import": {"file": ("classes.csv", b"Symbol,Name\nZZZZ,Sleep Inc\n")},
    "classes/new|classrecord/add": {"symbol": "ZZZZ", "name": "Sleep Inc"},
    r"classes/IBM|classrecord/\d": {"name": "Big Blue", "kind": "index"},
    "closure": {"day": "2090-02-15"},
    "root": {"root": "BLUE", "symbol": "IBM"},
    "circulars/import": {"file": ("circular.txt", WIDTH_TEXT.encode())},
    "circulars/(new|correct|.*edit)": {"subject": "Another subject"},
    "circulars/new": {"number": "RG15-001"},
    "issue": {"grants": True, "number": "N-2"},
    "/list/": {
        "number": "N-3",
        "add": "GE 10",
        "sheet": "GE 10",
        "effective": "today",
        "through": "2090-01-31",
    },
    "webhooks": {"name": "Quoting", "url": "http://127.0.0.1:9/"},
    "user/add": {"username": "pat"},
    r"user/\d": {"firm": "Acme"},
    "user/$": {"action": "issue_links", "_selected_action": True},
    "mail/$": {"action": "give_up", "_selected_action": True},
}
# Routes that take a form, but that no form needs to be sent to twice.
NO_EFFECT = {
    "sign-in": "a second copy signs in again",
    "sign-out": "a second copy signs out again",
    "logout": "a second copy signs out again",
    "link-account": "it only leads to the provider",
    "desk-relief-preview": "it only previews",
    "board": "it only leads to the board's address",
    "draft-check": "it only previews",
    "desk-proposal": "its forms are sent to its routes for approving, rejecting and cancelling",
    **{
        f"circulars_{name}_changelist": "it has no actions"
        for name in ("classrecord", "rootrecord", "closure")
    },
}
# By template, and by place among its forms.
FORMS_WITH_NO_EFFECT = {
    ("core/accounts/account.html", 0): "it signs out",
    ("core/forms/upload.html", 0): "it leads to a preview, whose form is sent twice",
    ("lookup/drafts/check.html", 0): "it only previews",
}


@pytest.fixture(autouse=True)
def _changes_wait_for_approval(settings):
    settings.WIDTHDESK_BACKDATING = "approve"
    settings.WIDTHDESK_PRIVATE_WEBHOOKS = True


@pytest.fixture
def site_records(records, clerk, administrator):  # noqa: F811
    """One of everything, and the addresses that show it."""
    urls = [url.format(**records) for url, methods in PAGES.items() if "GET" in methods]
    tomorrow = str(timezone.localdate() + timedelta(days=1))
    tokens.create_token(administrator, administrator, "Risk")
    Mail.objects.create(to="pat@example.com", created_at=timezone.now(), due_at=timezone.now())
    Delivery.objects.create(
        webhook_id=records["webhook"], event=Event.objects.last(), queued_at=timezone.now()
    )
    text = (
        WIDTH_TEXT.replace("RG14-020", "RG14-021").replace("IBM", "ZZZZ")
        + "\nMarket-Makers in ZZZZ may quote as they please.\n"
    )
    arrival = receive(clerk, Upload("unclear.txt", text.encode()), "api")[0]
    urls += [arrival.draft.get_absolute_url(), f"/desk/received/{arrival.pk}/"]
    client = client_of(administrator)
    urls.append(client.post("/check/", {"file": SimpleUploadedFile(*QUOTES)}).url)
    work()
    urls += [f"/circulars/{records['notice']}/", "/desk/list/?draft=replace", reset_path(clerk)]
    actions.submit(clerk, asked(classes=["BA"], through=tomorrow))
    ending = grant(clerk, administrator, classes=["CAT"], through=tomorrow)
    urls.append(f"/desk/relief/renew/?id={ending.pk}")
    return urls


def client_of(user):
    client = Client()
    if user:
        client.force_login(user)
    return client


def pages(urls, users):
    """Each page that opens for one of the users: a client, its address and its HTML."""
    for user in users:
        client = client_of(user)
        for url in urls:
            if not re.search(
                r"(pdf|text|yaml|original|result|file|jsi18n)/$|\.(csv|atom|xlsx)$|company", url
            ):
                response = client.get(url, follow=True)
                if response.status_code == 200:
                    yield client, response.wsgi_request.get_full_path(), response.text


def typed_on(page):
    typed = {}
    for pattern, values in TYPED.items():
        if re.search(pattern, page):
            typed |= values
    return typed


def send(client, url, data):
    """The response, and the tables that it wrote to."""
    written = set()

    def watch(execute, sql, *rest):
        write = WRITES.match(sql)
        if write:
            written.add(write[2])
        return execute(sql, *rest)

    files = {name: SimpleUploadedFile(*value) for name, value in data.items() if isinstance(value, tuple)}
    with connection.execute_wrapper(watch):
        return client.post(url, data | files), written


class Sender:
    """Sends forms twice, and notes the routes and the templates' forms that it has seen take effect."""

    def __init__(self, places):
        self.places = places
        self.routes, self.forms, self.tried, self.faults, self.refused = set(), set(), set(), [], []

    def send_all(self, client, page, html, is_second_step=False):
        typed = typed_on(page)
        for form in forms_in(html):
            if not form.is_posted:
                continue
            for button in form.buttons:
                data = form.data(typed)
                if "name" in button:
                    data[button["name"]] = button.get("value", "")
                url = urljoin(page, button.get("formaction") or form.attributes.get("action") or page)
                self.send_twice(client, url, data, button, is_second_step)

    def send_twice(self, client, url, data, button, is_second_step):
        if "key" not in data:
            assert resolve(urlsplit(url).path).url_name in NO_EFFECT, f"The form for {url} has no csrf_token."
            return
        place = self.places[data["key"][0]]
        attempt = place, url, button.get("name"), button.get("value"), "sessionid" in client.cookies
        # The editor has a button for each of its rows.
        if attempt in self.tried or ":" in button.get("value", ""):
            return
        cookies = deepcopy(client.cookies)
        with rolled_back():
            before = effects()
            first, _ = send(client, url, data)
            if effects() == before or "/sign-in/?next" in first.get("Location", ""):
                self.refused.append(
                    f"{url} {button.get('value', '')}: {first.status_code} {errors_in(first)}"
                )
                if not is_second_step and first.status_code == 200 and "button" not in data:
                    self.send_all(client, url, text_of(first), is_second_step=True)
            else:
                self.tried.add(attempt)
                self.routes.add(resolve(urlsplit(url).path).route)
                self.forms.add(place)
                # After a double click, the browser never saw the first answer.
                client.cookies = deepcopy(cookies)
                second, written = send(client, url, data)
                if written or answer(second) != answer(first):
                    self.faults.append(
                        f"{url} {button.get('value', '')}: {second.status_code}, wrote {written}"
                    )
        client.cookies = cookies


def effects():
    checks = list(QuoteCheck.objects.values_list("id", "state").order_by("id"))
    return AuditEntry.objects.count(), checks, Delivery.objects.count(), Mail.objects.count()


def answer(response):
    cookies = {name: each.value for name, each in response.cookies.items() if name == "quote_checks"}
    return response.status_code, response.get("Location"), response.content, cookies


def text_of(response):
    return "" if response.streaming else response.text


def errors_in(response):
    return re.findall(r'class="(?:error|notice bad)"(?![^>]*hidden)[^>]*>([^<]+)', text_of(response))


def template_forms():
    """By a template's name and line, which of its `{% csrf_token %}` tags stands there."""
    found = {}
    for path in TEMPLATES.rglob("*.html"):
        lines = [
            number for number, line in enumerate(path.read_text().splitlines(), 1) if "{% csrf_token" in line
        ]
        name = str(path.relative_to(TEMPLATES))
        found |= {(name, line): (name, index) for index, line in enumerate(lines)}
    return found


@pytest.fixture
def places(monkeypatch):
    """By key, the template's form that was given it."""
    places, render, known = {}, SimpleNode.render, template_forms()

    def render_and_note(node, context):
        html = render(node, context)
        if node.func.__name__ == "csrf_token":
            key = re.search(r'name="key" value="(\w+)"', html)[1]
            places[key] = known.get((node.origin.template_name, node.token.lineno))
        return html

    monkeypatch.setattr(SimpleNode, "render", render_and_note)
    return places


def test_every_form_that_is_sent_twice_has_one_effect(site_records, records, places, administrator):  # noqa: F811
    sender = Sender(places)
    for client, url, html in pages(site_records, [administrator]):
        sender.send_all(client, url, html)
    for client, url, html in pages(["/check/"], [None]):
        sender.send_all(client, url, html)
    assert not sender.faults, "\n".join(sender.faults)

    matches = [resolve(url.format(**records)) for url, methods in PAGES.items() if methods.get("POST")]
    missed = {each.route for each in matches if each.url_name not in NO_EFFECT} - sender.routes
    missed |= set(template_forms().values()) - FORMS_WITH_NO_EFFECT.keys() - sender.forms
    assert not missed, "\n".join(
        ["Never took effect:", *map(str, missed), "Refused:", *dict.fromkeys(sender.refused)]
    )


def distinct_forms(urls, user):
    """Each form of the site once: a client, the address that it is sent to, and the form."""
    seen = set()
    for client, page, html in pages(urls, [user]):
        for form in forms_in(html):
            url = urljoin(page, form.attributes.get("action") or page)
            shape = resolve(urlsplit(url).path).route, *(each["name"] for each in form.fields)
            if form.fields and shape not in seen:
                seen.add(shape)
                yield client, url, form


def answer_to(client, url, form, data):
    """The text of the page that the form leads to. Whatever it did is undone."""
    with rolled_back():
        if not form.is_posted:
            return client.get(urlsplit(url).path, data, follow=True).text
        button = form.buttons[0] if form.buttons else {}
        if "name" in button:
            data = data | {button["name"]: button.get("value", "")}
        return text_of(send(client, url, data)[0])


DATE_NAME = re.compile(r"(^|[._])(at|on|day|date|since|until|starts|through|issued|effective|expiration)$")


@pytest.mark.long
def test_every_date_box_takes_words(site_records, administrator):
    faults, boxes = [], 0
    for client, url, form in distinct_forms(site_records, administrator):
        names = []
        for each in form.fields:
            looks_like_one = each["type"] == "text" and DATE_NAME.search(each["name"])
            if each["in_date_box"]:
                names.append(each["name"])
            elif looks_like_one or each["type"].startswith("date"):
                faults.append(f"{url}: {each['name']} is not a date box")
        boxes += len(names)
        for words in ("today", "now", "Dec 24", "12/24") if names else ():
            typed = typed_on(url) | {"q": "IBM 1 2", "end": "other"} | dict.fromkeys(names, words)
            if re.search(
                f"“{words}” (is not|can)", answer_to(client, url, form, form.data(typed)), re.IGNORECASE
            ):
                faults.append(f"{url}: one of {names} refuses {words}")
    assert boxes > 30
    assert not faults, "\n".join(faults)


@pytest.mark.long
def test_back_can_put_back_what_was_typed_in_every_form(site_records, administrator):
    """A browser forgets a box with autocomplete=off. A form that is in its address needs no memory."""
    faults = []
    for _, url, form in distinct_forms(site_records, administrator):
        # The editor's boxes move as its rows are added, so it warns before it is left instead.
        if not form.is_posted or form.attributes.get("id") == "editor":
            continue
        for each in form.fields:
            if each["type"] in ("text", "textarea") and each.get("autocomplete") == "off":
                faults.append(f"{url}: {each['name']}")
    assert not faults, "\n".join(faults)


FOREIGN_WORDS = re.compile(
    r".{0,40}(This (field )?is required|(?<![\w-])--[a-z]{3}|known_at|no_limit).{0,40}"
)


@pytest.mark.long
def test_no_page_or_error_speaks_as_a_command_or_the_api_does(site_records, administrator):
    texts = [(url, html) for _, url, html in pages(site_records, [administrator])]
    for client, url, form in distinct_forms(site_records, administrator):
        for nonsense in ("", "?"):
            typed = {each["name"]: nonsense for each in form.fields if each["type"] in ("text", "textarea")}
            texts.append((url, answer_to(client, url, form, form.data(typed))))
    faults = set()
    for url, html in texts:
        found = FOREIGN_WORDS.search(re.sub(r"<[^>]*>", " ", html))
        if found:
            faults.add(f"{url}: {found[0].strip()}")
    assert not faults, "\n".join(sorted(faults))
