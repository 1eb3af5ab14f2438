"""No kind of work starves another."""

import json
from http.client import IncompleteRead

import pytest

from core.actors import Machine
from core.changes import changing
from relief import actions
from tests.config.front.clients import (
    JSON,
    KYAK,
    LOOKUP,
    MB,
    MULTIPART,
    answer_to,
    answered,
    assert_told_to_retry,
    bearer,
    large_result,
    upload_of,
)
from tests.processes import wait_until
from tests.relief.support import asked

pytestmark = pytest.mark.processes


def begin_approval(clients, request, headers):
    return clients.begin("POST", f"/api/v1/relief/{request.pk}/approve/", '{"version": 1}', JSON | headers)


def test_stalled_uploads_and_paused_downloads_hold_up_no_one(serve, clerk, approver):
    clients, staff, result = serve(), bearer(clerk), large_result(clerk, 40 * MB)
    stalled = [clients.stall("/api/v1/checks/", MULTIPART) for _ in range(100)]
    stalled += [clients.stall(path, JSON) for path in ["/api/v1/width/", "/api/v1/relief/", "/sign-in/"] * 5]
    paused = [clients.begin("GET", result, headers=staff).getresponse() for _ in range(8)]

    clients.assert_lookups_work()
    request = actions.submit(clerk, asked())
    assert answer_to(begin_approval(clients, request, bearer(approver)))[1]["status"] == "approved"
    assert clients.ask("POST", "/api/v1/checks/", upload_of(MB), MULTIPART)[0] == 202
    assert clients.ask("GET", "/")[0] == 200
    assert not answered(stalled)
    assert paused[0].read() == bytes(40 * MB)


@pytest.mark.long
def test_guests_uploads_have_a_share_that_is_not_the_staffs_and_comes_back(serve, clerk):
    clients, body = serve(), upload_of(10 * MB)
    stalled = [clients.stall("/api/v1/checks/", MULTIPART, body[:-9], len(body)) for _ in range(14)]
    assert_told_to_retry(wait_until(lambda: answered(stalled))[0])
    assert clients.ask("POST", "/api/v1/checks/", body, MULTIPART | bearer(clerk))[0] == 202
    clients.close()
    wait_until(lambda: clients.ask("POST", "/api/v1/checks/", body, MULTIPART)[0] == 202)


@pytest.mark.long
def test_senders_readers_and_queues_have_deadlines(serve, clerk, tmp_path):
    clients = serve(front="tests.config.front.impatient:application")
    paused = clients.begin("GET", large_result(clerk, 200 * MB), headers=bearer(clerk)).getresponse()
    # Each takes a second, so the download's deadline passes too.
    for _ in range(3):
        status, body, _ = answer_to(clients.stall("/api/v1/width/", JSON))
        assert (status, body["code"]) == (408, "too_slow")
    batches = [clients.begin("POST", "/api/v1/width/", "[]", JSON | {"X-Hold": str(tmp_path)}) for _ in "ab"]
    assert_told_to_retry(wait_until(lambda: answered(batches))[0])
    with pytest.raises(IncompleteRead):
        paused.read()


def test_batches_and_heavy_pages_have_their_share_and_the_rest_are_told_to_retry(
    serve, clerk, approver, client, tmp_path
):
    clients, hold = serve(front="tests.config.front.holding:application"), tmp_path / "hold"
    hold.touch()
    held = JSON | {"X-Hold": str(hold), "Origin": "https://example.com"}
    batches = [clients.begin("POST", "/api/v1/width/", json.dumps([KYAK]), held) for _ in range(18)]
    heavy = [clients.begin("GET", "/api/v1/sheet/", headers=held) for _ in range(35)]
    for crowd in (batches, heavy):
        (refused,) = wait_until(lambda crowd=crowd: answered(crowd))
        headers = assert_told_to_retry(refused)
        assert headers["Access-Control-Allow-Origin"] == "*" and headers["X-Request-ID"]
        crowd.remove(refused)
    status, page, headers = clients.ask("GET", "/circulars/RG13-018/pdf/")
    assert (status, "<h1>The server has too many" in page, headers["Retry-After"]) == (503, True, "2")

    clients.assert_lookups_work()
    assert answer_to(begin_approval(clients, actions.submit(clerk, asked()), bearer(approver)))[0] == 200
    client.force_login(clerk)
    cookies = {"Cookie": f"sessionid={client.cookies['sessionid'].value}"}
    assert [clients.ask("GET", path, headers=cookies)[0] for path in ("/desk/inbox/pulse/", "/desk/")] == [
        200
    ] * 2
    hold.unlink()
    assert {answer_to(each)[0] for each in batches + heavy} == {200}


@pytest.mark.long
def test_an_import_holds_up_only_writers_and_those_who_ask_what_is_known_now(serve, clerk, approver):
    clients, token = serve(), bearer(approver)
    requests = [actions.submit(clerk, asked()) for _ in range(6)]
    with changing(Machine.SYSTEM) as change:
        change.stamp()
        now = change.now.isoformat().replace("+00:00", "Z")
        writers = [begin_approval(clients, request, token) for request in requests]
        paths = [f"{LOOKUP}&known_at={now}"] * 8 + [f"/api/v1/sheet/?known_at={now}"]
        callers = [clients.begin("GET", path) for path in paths]
        callers.append(clients.begin("POST", "/api/v1/width/", json.dumps([KYAK | {"known_at": now}]), JSON))
        clients.assert_lookups_work()
        for caller in callers:
            assert_told_to_retry(caller)
        assert clients.ask("GET", f"/?symbol=KYAK&bid=1&known_at={now}")[0] == 503
        assert clients.ask("GET", f"{LOOKUP}&known_at=2013-03-01")[0] == 200
        assert clients.ask("GET", "/api/v1/relief/")[0] == 200
        assert not answered(writers)
    assert [answer_to(writer)[0] for writer in writers] == [200] * 6
    assert clients.ask("GET", paths[0])[1]["revision"] >= change.revision
