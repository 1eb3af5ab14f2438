import re
from copy import deepcopy

from django.db import connection, transaction
from django.urls import URLResolver, get_resolver, resolve

from lookup.models import QuoteCheck
from tests.access.conftest import PRIVATE
from tests.access.routes import ADMINISTRATORS, BODIES, FORM, ITS_FIRM_AND_STAFF, ROUTES

WRITES = re.compile(r'\s*(INSERT INTO|UPDATE|DELETE FROM) "(?!django_session)(\w+)')
METHODS = ["GET", "POST", "PATCH", "PUT", "DELETE"]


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
    with transaction.atomic(), connection.execute_wrapper(watch):
        response = getattr(client, method.lower())(url, **options)
        response.whole = response.getvalue()
        transaction.set_rollback(True)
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


def test_every_route_lets_in_exactly_those_it_should(cast, records, api):
    result = QuoteCheck.objects.get().result_path
    result.parent.mkdir()
    result.write_text("line\n")
    found = []
    for role, user in cast.items():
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


def test_every_api_route_refuses_an_unknown_parameter_or_field_by_name(api, records, clerk, approver):
    found = []
    # Monitors add parameters of their own to the health check, and the other two are for people.
    routes = {
        url: methods for url, methods in ROUTES.items() if re.match(r"/api/v1/(?!health|docs|schema)", url)
    }
    for route, methods in routes.items():
        url = route.format(**records)
        for method, allowed in methods.items():
            send = getattr(api(clerk if "clerk" in allowed else approver), method.lower())
            answers = [send(f"{url}?colour=red").json()]
            if method in ("POST", "PATCH") and url.split("/")[3] in ("width", "apr", "oepw"):
                answers.append(send(url, [{"colour": "red"}]).json()[0]["error"]["fields"])
            elif method in ("POST", "PATCH"):
                answers.append(
                    send(url, {"colour": "red"}, "multipart" if url.endswith("/checks/") else "json").json()
                )
            for answer in answers:
                if not any("“colour” is not a" in text for texts in answer.values() for text in texts):
                    found.append(f"{method} {url}: {answer}")
    assert not found, "\n".join(found)
