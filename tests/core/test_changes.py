from datetime import timedelta

import pytest
import time_machine
from django.apps import apps
from django.db import IntegrityError, connection, transaction
from django.utils import timezone

from circulars.models import ClassRecord
from core.actors import Machine
from core.changes import changing
from core.models import AppendOnly, AuditEntry, Event, Revision

pytestmark = pytest.mark.django_db


def counts():
    return [model.objects.count() for model in (ClassRecord, AuditEntry, Event, Revision)]


def add_class(change, symbol="XYZ"):
    record = ClassRecord.objects.create(symbol=symbol, **change.stamp())
    change.audit("class.added", symbol)
    change.announce("class.added", symbol)
    return record


def test_a_change_that_fails_leaves_no_fact_entry_event_or_revision():
    before = counts()
    with pytest.raises(ZeroDivisionError), changing(Machine.OPERATOR) as change:
        add_class(change)
        raise ZeroDivisionError
    assert counts() == before


def test_nested_changes_share_one_revision():
    with changing(Machine.OPERATOR) as outer:
        first = add_class(outer)
        with changing(Machine.OPERATOR) as inner:
            second = add_class(inner, "ABC")
    assert (
        first.revision == second.revision == Event.objects.latest("id").revision == Revision.objects.count()
    )


def test_recorded_times_never_go_back_with_the_clock():
    with changing(Machine.OPERATOR) as change:
        first = add_class(change)
    with time_machine.travel(timezone.now() - timedelta(minutes=5)), changing(Machine.OPERATOR) as change:
        assert add_class(change).recorded_at > first.recorded_at


@pytest.mark.parametrize("statement", ["UPDATE {table} SET {key} = {key}", "DELETE FROM {table}"])
def test_the_database_refuses_to_change_history(statement):
    filled = [
        model for model in apps.get_models() if issubclass(model, AppendOnly) and model.objects.exists()
    ]
    assert {"AuditEntry", "Circular", "Tier", "Grant", "ClassRecord"} <= {model.__name__ for model in filled}
    for model in filled:
        with (
            pytest.raises(IntegrityError, match="append-only"),
            transaction.atomic(),
            connection.cursor() as cursor,
        ):
            cursor.execute(statement.format(table=model._meta.db_table, key=model._meta.pk.column))
