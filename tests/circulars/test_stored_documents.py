"""Stored documents come back as they were published."""

import json

from django.db import connection
from django.test.utils import CaptureQueriesContext
from hypothesis import assume

from circulars.models import Circular
from circulars.published import as_document
from core.rulebooks import current_rulebook, forget_rulebook
from tests.circulars.lists.support import FIRST_QUARTER, entry, list_notice
from tests.circulars.random_documents import documents
from tests.exchanges import flat_circular, put_on_file
from tests.random_runs import given_examples
from widthdesk.documents.read import read_document
from widthdesk.documents.write import relief_to_data
from widthdesk.exceptions import BadInput


@given_examples(short=40, long=400, data=documents())
def test_any_entry_of_relief_is_read_back_whole(db, data):
    assume(data["chain"] == "notices")
    try:
        document = read_document(json.loads(json.dumps(data, default=str)) | {"number": "N"})
    except BadInput:
        assume(False)
    stored = json.loads(json.dumps([relief_to_data(each) for each in document.relief]))
    assert as_document(Circular(chain="notices", relief=stored)).relief == document.relief


def test_the_rarer_fields_of_an_entry_are_read_back():
    named = {"symbol": "IBM", "name": "Big Blue", "dpm": "Example Trading"}
    announced = entry("10", named, grant=7, exchanges=["EMERALD"], previous="no limit")
    document = read_document(list_notice("N", None, announced))
    stored = [relief_to_data(each) for each in document.relief]
    assert as_document(Circular(chain="notices", relief=stored)).relief == document.relief


def test_more_notices_take_no_more_queries_and_share_their_classes(
    clock, exchange_desk, django_assert_num_queries
):
    put_on_file(flat_circular("MIAX"))
    forget_rulebook()
    with CaptureQueriesContext(connection) as without_notices:
        current_rulebook()
    queries = len(without_notices)
    exchange_desk.publish(list_notice("Q1", "replace", entry("10", "IBM"), **FIRST_QUARTER))
    exchange_desk.publish(list_notice("C1", "change", entry("20", "IBM")))
    forget_rulebook()
    with django_assert_num_queries(queries):
        book = current_rulebook("MIAX")
    first, second = (book.editions.latest.documents[number].relief[0].classes[0] for number in ("Q1", "C1"))
    assert first is second
    first, second = (grant.classes[0] for grant in book.own_grants())
    assert first is second
