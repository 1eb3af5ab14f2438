import threading
import time

import pytest
from django.db import connection

from core.actors import Machine
from core.changes import changing


def test_the_bundle_is_listed_oldest_first(api):
    events = api().get("/api/v1/events/").json()["results"]
    published = [event["subject"] for event in events if event["kind"] == "circular.published"]
    assert published == ["RG09-145", "RG11-035", "RG12-095", "RG12-102", "RG13-018"]


def test_following_next_gives_every_event_once(api):
    url, ids = "/api/v1/events/?limit=2", []
    while url:
        page = api().get(url).json()
        ids, url = ids + [event["id"] for event in page["results"]], page["next"]
    assert ids == [event["id"] for event in api().get("/api/v1/events/").json()["results"]]
    assert api().get(f"/api/v1/events/?after={ids[-1]}").json() == {
        "results": [],
        "next": None,
        "last_id": ids[-1],
    }


@pytest.mark.parametrize("query", ["after=-1", "after=x", "after=" + "9" * 30, "since=1"])
def test_bad_input_is_refused(api, query):
    assert api().get(f"/api/v1/events/?{query}").status_code == 400


@pytest.mark.django_db(transaction=True)
def test_a_polling_client_misses_nothing_while_changes_commit_at_once(api):
    def write(name, pause):
        for index in range(10):
            with changing(Machine.SYSTEM) as change:
                change.announce("test.happened", f"{name}{index}")
                time.sleep(pause)
        connection.close()

    after, seen = api().get("/api/v1/events/").json()["last_id"], []
    writers = [
        threading.Thread(target=write, args=each) for each in [("slow", 0.02), ("fast", 0), ("mid", 0.005)]
    ]
    for writer in writers:
        writer.start()
    writing = True
    while writing:
        writing = any(writer.is_alive() for writer in writers)
        page = api().get(f"/api/v1/events/?after={after}").json()
        after, seen = page["last_id"], seen + [event["subject"] for event in page["results"]]
    assert sorted(seen) == sorted(f"{name}{index}" for name in ("slow", "fast", "mid") for index in range(10))
