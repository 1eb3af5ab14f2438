import pytest
from django.core.exceptions import RequestDataTooBig
from django.core.files.uploadedfile import SimpleUploadedFile

from core.middleware.bodies import BodyLimit
from core.serving import serving_of


def test_an_upload_past_its_limit_cannot_be_read_even_by_a_view_that_tries(db, rf, settings):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE, settings.WIDTHDESK_GUEST_UPLOAD_BYTES = 500, 500
    read_file = BodyLimit(lambda request: request.FILES["file"].size)
    assert read_file(rf.post("/check/", {"file": SimpleUploadedFile("a.csv", bytes(600))})) == 600
    with pytest.raises(RequestDataTooBig):
        read_file(rf.post("/check/", {"file": SimpleUploadedFile("a.csv", bytes(1000))}))
    with pytest.raises(RequestDataTooBig):
        read_file(rf.post("/check/", "a=" + "b" * 1000, "application/x-www-form-urlencoded"))


@pytest.mark.parametrize(
    ("path", "megabytes"),
    [
        ("/desk/circulars/import/", 20),
        ("/api/v1/received/", 20),
        ("/desk/circulars/1/check/", 20),
        ("/desk/circulars/1/attach/", 10),
        ("/desk/circulars/attach/RG13-018/", 10),
        ("/desk/classes/import/", 10),
        ("/desk/breakers/import/", 10),
        ("/desk/circulars/1/add-classes/", 0),
        ("/sign-in/", 0),
    ],
)
def test_each_view_that_takes_a_file_says_how_large(path, megabytes):
    assert serving_of(path).file_bytes == megabytes * 2**20
