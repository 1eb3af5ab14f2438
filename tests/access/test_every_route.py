import re
from copy import deepcopy

import pytest
from django.db import connection
from django.urls import URLResolver, get_resolver, resolve

from lookup.models import QuoteCheck
from tests.access.conftest import PRIVATE
from tests.access.routes import ADMINISTRATORS, ANYONE, BODIES, FORM, ITS_FIRM_AND_STAFF, ROUTES
from tests.bundle import rolled_back

WRITES = re.compile(r'\s*(INSERT INTO|UPDATE|DELETE FROM) "(?!django_session)(\w+)')
METHODS = ["GET", "POST", "PATCH", "PUT", "DELETE"]
# One who may do nothing, and one who may write but not approve.
SHORT_RUN = {"nobody", "clerk"}


def routes_in(patterns, prefix=""):
    for entry in patterns:
        route = URLResolver._join_route(prefix, str(entry.pattern))
        yield from routes_in(entry.url_patterns, route) if isinstance(entry, URLResolver) else [route]


def test_every_route_and_every_api_method_is_listed(records):
    matches = {url: resolve(url.format(**records)) for url in ROUTES}
    assert set(routes_in(get_resolver().url_patterns)) == {match.route for match in matches.values()}
    for url, match in matches.items():
        if view := getattr(match.func, "cls", None):
            assert {method for method in METHODS if hasattr(view, method.lower())} == set(ROUTES[url]), url


def attempt(client, method, url):
    """The response and the tables that it wrote to. Whatever it did is undone."""
    written, cookies = set(), deepcopy(client.cookies)

    def watch(execute, sql, *rest):
        if write := WRITES.match(sql):
            written.add(write[2])
        return execute(sql, *rest)

    is_api = url.startswith("/api/")
    body = BODIES.get(url.split("/")[-2], {}) if is_api else FORM
    options = {} if method == "GET" else {"data": body, "format": "json" if is_api else "multipart"}
    with rolled_back(), connection.execute_wrapper(watch):
        response = getattr(client, method.lower())(url, **options)
        response.whole = response.getvalue()
    client.cookies = cookies
    return response, written


def is_refusal(response):
    sent_to_sign_in = response.get("Location", "").startswith(("/sign-in/?next=", "/admin/login/"))
    return sent_to_sign_in or response.status_code in (401, 403, 404)


def faults(role, method, allowed, response, written):
    """`allowed` is None for a method that the route is not meant to take."""
    if response.status_code >= 500:
        yield "fails"
    if allowed is not None and role in allowed and (is_refusal(response) or response.status_code == 405):
        yield "is refused"
    if allowed is not None and role not in allowed and not is_refusal(response):
        yield "is let in"
    if written and (method == "GET" or role not in (allowed or ())):
        yield f"writes to {written}"
    if role not in ITS_FIRM_AND_STAFF | ADMINISTRATORS and PRIVATE.encode() in response.whole:
        yield "sees what is private"


@pytest.mark.parametrize(
    "role",
    [role if role in SHORT_RUN else pytest.param(role, marks=pytest.mark.long) for role in sorted(ANYONE)],
)
def test_every_route_lets_in_exactly_those_it_should(cast, records, api, role):
    assert set(cast) == ANYONE
    result = QuoteCheck.objects.get().result_path
    result.parent.mkdir()
    result.write_text("line\n")
    found = []
    user = cast[role]
    client = api(user)
    if user:
        client.force_login(user)
    for url, methods in ROUTES.items():
        # Everyone tries reading and posting. Whoever may do most tries the rest too.
        for method in METHODS if role == "administrator" else dict.fromkeys(["GET", "POST", *methods]):
            response, written = attempt(client, method, url.format(**records))
            for fault in faults(role, method, methods.get(method), response, written):
                found.append(f"{method} {url}: {role} {fault} ({response.status_code})")
    assert not found, "\n".join(found)


def api_calls(api, records, clerk, approver):
    # Monitors add parameters of their own to the health check, and the other two are for people.
    for route, methods in ROUTES.items():
        if re.match(r"/api/v1/(?!health|docs|schema)", route):
            for method, allowed in methods.items():
                yield api(clerk if "clerk" in allowed else approver), method, route.format(**records)


def body_format(url):
    return "multipart" if url.endswith(("/checks/", "/received/")) else "json"


def names_colour(answer):
    return any("“colour” is not a" in text for texts in answer.values() for text in texts)


def test_every_api_route_refuses_an_unknown_field_by_name(api, records, clerk, approver):
    found = []
    for client, method, url in api_calls(api, records, clerk, approver):
        send = getattr(client, method.lower())
        if method not in ("POST", "PATCH"):
            continue
        if url.split("/")[3] in ("width", "apr", "oepw"):
            answer = send(url, [{"colour": "red"}]).json()[0]["error"]["fields"]
        else:
            answer = send(url, {"colour": "red"}, body_format(url)).json()
        if not names_colour(answer):
            found.append(f"{method} {url}: {answer}")
    assert not found, "\n".join(found)


def test_only_routes_with_parameters_or_options_refuse_an_unknown_parameter(api, records, clerk, approver):
    result = QuoteCheck.objects.get().result_path
    result.parent.mkdir()
    result.write_text("line\n")
    strict = (
        r"(GET|POST) (width|apr|oepw)/|POST checks/"
        r"|GET (sheet|events|rulebook|decisions|exchanges|relief|breakers|closures|received)/"
        r"|GET (decisions/backlog|taught-passages)/"
        r"|GET (circulars|classes)(/[^/]+)?/|GET sheet.csv"
        r"|GET (relief-list|classes/IBM/history)(/|.csv|.xlsx)"
    )
    found = []
    for client, method, url in api_calls(api, records, clerk, approver):
        response, written = attempt(client, method, f"{url}?colour=red&format=json")
        if re.fullmatch(strict, f"{method} {url.removeprefix('/api/v1/')}"):
            right = response.status_code == 400 and names_colour(response.json())
        else:
            plain, plainly_written = attempt(client, method, url)
            right = (response.status_code, written) == (plain.status_code, plainly_written)
        if not right:
            found.append(f"{method} {url}: {response.status_code}")
    assert not found, "\n".join(found)


def test_every_api_route_refuses_a_field_of_its_body_in_the_url(api, records, clerk, approver):
    found = []
    for client, method, url in api_calls(api, records, clerk, approver):
        if method in ("POST", "PATCH") and not url.endswith(("/width/", "/apr/", "/oepw/", "/checks/")):
            name = next(
                each
                for each in resolve(url).func.cls.serializer_class().fields
                if each not in ("format", "exchange")
            )
            answer = getattr(client, method.lower())(f"{url}?{name}=1", {}, body_format(url)).json()
            if answer != {name: ["Send it in the body, not in the URL."]}:
                found.append(f"{method} {url}: {answer}")
    assert not found, "\n".join(found)


def test_other_origins_may_call_just_the_api_routes_that_need_no_token(records, client):
    for route, methods in ROUTES.items():
        public = any("nobody" in who for who in methods.values())
        # A guest has its key in place of a token.
        public |= "/checks/" in route and "attach" not in route
        is_data = route.startswith("/api/") and "/docs/" not in route
        asking = {"Origin": "https://app.example.com", "Access-Control-Request-Method": "GET"}
        response = client.options(route.format(**records), headers=asking)
        allowed = response.get("Access-Control-Allow-Origin") == "*"
        # Who may see a request or a draft is decided by its status, and not by its route.
        by_status = route in ("/api/v1/relief/{pending}/", "/api/v1/circulars/RG14-001/")
        assert allowed == (((public or by_status) and is_data) or route.endswith((".csv", ".atom"))), route
        assert "Access-Control-Allow-Credentials" not in response
