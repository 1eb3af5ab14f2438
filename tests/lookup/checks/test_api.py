import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from lookup.api.serializers import checks as schema
from lookup.models import NeedReport, QuoteCheck
from tests.lookup.checks.test_uploads import a_file, work
from tests.widthdesk.quotes.checking import QUOTES


def send(client, data=QUOTES, **fields):
    return client.post("/api/v1/checks/", {"file": a_file(data), **fields}, format="multipart")


def test_a_guest_follows_a_check_with_the_key_they_were_given(api):
    answer = send(api(), keep=["firm"], column=["phase="])
    assert (answer.status_code, answer.json()["state"]) == (202, "waiting")
    url, key = answer["Location"], {"X-Check-Key": answer.json()["key"]}
    work()
    assert api().get(url).status_code == api().get(url, headers={"X-Check-Key": "other"}).status_code == 404
    check = api().get(url, headers=key).json()
    assert check["summary"]["verdicts"]["ok"] == 3
    assert (
        api().get(check["result_url"], headers=key | {"Accept": "text/csv"}).getvalue().count(b"North") == 2
    )
    assert api().delete(url, headers=key).status_code == 204
    assert not QuoteCheck.objects.exists()


def test_an_expiration_serves_rows_without_their_own(api, requester):
    client = api(requester)
    url = send(client, expiration="2015-01-17")["Location"]
    work()
    assert client.get(url).json()["summary"]["verdicts"]["ok"] == 3


def test_an_answer_has_exactly_the_fields_of_its_schema(api, requester):
    client = api(requester)
    url = send(client, QUOTES + "IBM,never,opening,1,2,x\nZZZ,2013-02-01,opening,1,1,x\nThe end of it\n")[
        "Location"
    ]
    work()
    check = client.get(url).json()
    assert all(
        value
        for value in check["summary"].values()
        if isinstance(value, list) and value != check["summary"]["notes"]
    )
    assert schema.Summary(check["summary"]).data == check["summary"]
    check["summary"] = None
    assert schema.Check(check).data == check


@pytest.mark.parametrize(
    ("fields", "named"),
    [
        ({"at": "soon"}, "at"),
        ({"phaze": "opening"}, "phaze"),
        ({"column": ["bid"]}, "column"),
        ({"symbol": "\x00"}, "symbol"),
        ({"time_zone": "../x"}, "time_zone"),
        ({"result_format": "pdf"}, "result_format"),
        ({"file": "text"}, "file"),
    ],
)
def test_bad_input_is_named(api, fields, named):
    answer = send(api(), **fields)
    assert (answer.status_code, list(answer.json())) == (400, [named])


def test_an_unusable_file_fails_with_its_reason_and_a_large_one_is_refused(api, requester, settings):
    client = api(requester)
    url = send(client, "symbol,bid,ask\nIBM,1,2")["Location"]
    work()
    assert "no quote date" in client.get(url).json()["error"]
    settings.WIDTHDESK_UPLOAD_BYTES = 10
    answer = send(client)
    assert (answer.status_code, answer.json()["code"]) == (413, "too_large")


@pytest.mark.parametrize("length", [10**12, 10**25])
def test_an_upload_is_refused_by_its_stated_length_however_large(api, length):
    answer = api().post("/api/v1/checks/", {"file": a_file(QUOTES)}, "multipart", CONTENT_LENGTH=str(length))
    assert (answer.status_code, QuoteCheck.objects.count()) == (413, 0)


def test_a_grant_number_past_the_schemas_maximum_is_refused():
    assert schema.NeedAttachmentSerializer(data={"grant": 2**31}).is_valid()
    assert not schema.NeedAttachmentSerializer(data={"grant": 2**31 + 1}).is_valid()


def test_only_staff_attach_a_report_and_only_to_a_grant_that_the_file_touches(api, clerk, requester):
    urls = {user: send(api(user))["Location"] + "attach/" for user in (clerk, requester)}
    assert api(clerk).post(urls[clerk], {"grant": 1}).status_code == 409
    work()
    number = QuoteCheck.objects.first().summary["relief"][0]["grant"]
    assert api(requester).post(urls[requester], {"grant": number}).status_code == 403
    assert api(clerk).post(urls[clerk], {"grant": number + 1}).status_code == 400
    assert api(clerk).post(urls[clerk], {"grant": number}).json()["width_for_95"] == "0.75"
    assert NeedReport.objects.get().attached_by == clerk


@pytest.mark.parametrize("signed_in", [True, False])
def test_the_same_key_and_upload_give_the_first_check(api, clerk, settings, tmp_path, signed_in):
    settings.WIDTHDESK_UPLOAD_DIR = tmp_path
    client = api(clerk if signed_in else None)

    def send(key="night-run", bid=1, client=client, **options):
        file = SimpleUploadedFile("day.csv", f"symbol,date,bid,ask\nIBM,2013-02-01,{bid},3\n".encode())
        answer = client.post(
            "/api/v1/checks/", {"file": file, **options}, "multipart", headers={"Idempotency-Key": key}
        )
        assert answer.status_code == 202
        return answer.json()["id"], answer.json()["key"]

    first = send()
    assert send() == first and QuoteCheck.objects.get().input_path.read_text().endswith(",1,3\n")
    assert (
        client.get(f"/api/v1/checks/{first[0]}/", headers={"X-Check-Key": first[1] or ""}).status_code == 200
    )
    others = [send("day-run"), send(bid=2), send(phase="opening"), send(""), send("")]
    others.append(send(client=api(None if signed_in else clerk)))
    assert len({check_id for check_id, _ in [first, *others]}) == 7
