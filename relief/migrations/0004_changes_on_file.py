"""Makes one change of each stored grant and withdrawal, marked so that replaying them moves no answer."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.db import migrations

ALL_OTHER_CLASSES = "*"
Row = dict[str, Any]


def record_changes(apps: Any, schema_editor: Any) -> None:
    requests = apps.get_model("relief", "ReliefRequest").objects.in_bulk()
    link_requests(apps, requests)
    history = History(apps, requests)
    rows = [*history.approvals(), *history.publications(), *history.endings()]
    model = apps.get_model("relief", "ReliefChange")
    model.objects.bulk_create((model(**row) for row in rows), 1000)


def link_requests(apps: Any, requests: dict[int, Any]) -> None:
    """Gives each amendment and renewal its first request. An edited renewal keeps its own terms."""
    later = [each for each in requests.values() if each.amends_id or each.renews_id]
    for request in sorted(later, key=lambda each: each.pk):
        earlier = requests[request.amends_id or request.renews_id]
        request.origin_id = earlier.origin_id or earlier.pk
        request.own_terms = bool(request.renews_id) and (request.status != "pending" or request.version > 1)
    apps.get_model("relief", "ReliefRequest").objects.bulk_update(later, ["origin", "own_terms"], 200)


class History:
    """The stored relief, and the rows of changes that stand for it."""

    def __init__(self, apps: Any, requests: dict[int, Any]) -> None:
        self.requests = requests
        self.grants = apps.get_model("relief", "Grant").objects.order_by("pk").in_bulk()
        self.withdrawals = list(apps.get_model("relief", "Withdrawal").objects.order_by("pk"))
        self.withdrawals_of = defaultdict(list)
        for withdrawal in self.withdrawals:
            self.withdrawals_of[withdrawal.grant_id].append(withdrawal)
        self.versions = defaultdict(list)
        circulars = apps.get_model("circulars", "Circular").objects.order_by("version")
        for version in circulars.only("exchange", "number", "revision", "recorded_at"):
            self.versions[version.exchange, version.number].append(version)
        undone = apps.get_model("core", "BackdatedChange").objects.filter(
            kind="withdrawal", in_effect=True, status="rejected"
        )
        self.undone_times = set(undone.values_list("created_at", flat=True))
        # By grant and revision: the amendment that ended it then.
        self.amendments = {}
        for grant in self.grants.values():
            if requests[grant.pk].amends_id:
                self.amendments[requests[grant.pk].amends_id, grant.revision] = grant

    def family_of(self, pk: int) -> int:
        while self.requests[pk].amends_id:
            pk = self.requests[pk].amends_id
        return pk

    def approvals(self) -> Iterator[Row]:
        for grant in self.grants.values():
            if grant.circular:
                continue
            request = self.requests[grant.pk]
            data = {
                "grant": grant_data(grant),
                "family": self.family_of(grant.pk),
                "written_at": request.created_at.isoformat(),
                "dropped": self.dropped_by(grant) if request.amends_id else [],
                "renews": self.family_of(request.renews_id) if request.renews_id else 0,
                "follows": False,
                "migrated": True,
            }
            yield row_for(grant, "approval", data)

    def dropped_by(self, amendment: Any) -> list[str]:
        """The classes that an amendment ended with nothing in their place."""
        old = self.grants[self.requests[amendment.pk].amends_id]
        if old.all_classes:
            return [ALL_OTHER_CLASSES]
        return sorted(set(old.classes) - set(amendment.classes) - self.withdrawn_before(amendment, old))

    def withdrawn_before(self, amendment: Any, grant: Any) -> set[str]:
        """The grant's classes that were withdrawn by name when the amendment was approved."""
        classes = set()
        for withdrawal in self.withdrawals_of[grant.pk]:
            if withdrawal.revision < amendment.revision and withdrawal.at <= amendment.recorded_at:
                classes.update(withdrawal.classes)
        return classes

    def publications(self) -> Iterator[Row]:
        entries = defaultdict(list)
        for grant in self.grants.values():
            is_voided = any(self.is_voiding(each) for each in self.withdrawals_of[grant.pk])
            if grant.circular and not is_voided:
                entries[grant.circular_exchange, grant.circular].append(grant_data(grant))
        for (exchange, number), versions in self.versions.items():
            for version in versions:
                data = {
                    "recorded_at": version.recorded_at.isoformat(),
                    "exchange": exchange,
                    "number": number,
                    "entries": entries[exchange, number] if version is versions[-1] else [],
                    "removed": [],
                    "unstated": [],
                    "migrated": True,
                }
                yield row_for(version, "publication", data)

    def is_voiding(self, withdrawal: Any) -> bool:
        """Whether a correction of its circular made the withdrawal."""
        grant = self.grants[withdrawal.grant_id]
        versions = self.versions.get((grant.circular_exchange, grant.circular), [])
        by_a_correction = any(each.revision == withdrawal.revision > grant.revision for each in versions)
        return by_a_correction and not withdrawal.classes and withdrawal.at <= grant.starts_at

    def endings(self) -> Iterator[Row]:
        for withdrawal in self.withdrawals:
            if self.is_voiding(withdrawal):
                continue
            first = self.first_made(withdrawal)
            amendment = self.amendments.get((first.grant_id, first.revision))
            # With no families, it holds for its own grant and no later change takes it over.
            stands = amendment is None and first.recorded_at not in self.undone_times
            data = {
                "recorded_at": first.recorded_at.isoformat(),
                "relief": withdrawal.grant_id,
                "families": [self.family_of(withdrawal.grant_id)] if stands else [],
                "at": withdrawal.at.isoformat(),
                "classes": self.ended_by(amendment, withdrawal) if amendment else withdrawal.classes,
                "migrated": True,
            }
            row = row_for(withdrawal, "ending", data)
            if first is withdrawal and amendment is None:
                row |= {"relief_id": withdrawal.grant_id, "reason": withdrawal.reason}
            yield row

    def ended_by(self, amendment: Any, withdrawal: Any) -> list[str]:
        """The classes that an amendment took over or dropped: not those that were withdrawn already."""
        old = self.grants[withdrawal.grant_id]
        if withdrawal.classes or old.all_classes or amendment.all_classes:
            return withdrawal.classes
        untouched = self.withdrawn_before(amendment, old) - set(amendment.classes)
        touched = sorted(set(old.classes) - untouched)
        return touched if untouched else []

    def first_made(self, withdrawal: Any) -> Any:
        """The withdrawal that this one is a copy of, or else itself. Undoing that one undoes its copies."""
        copied = re.fullmatch(r"Taken over from relief (\d+)\.", withdrawal.reason)
        if not copied or withdrawal.revision != self.grants[withdrawal.grant_id].revision:
            return withdrawal
        for each in self.withdrawals_of[int(copied[1])]:
            shares_a_class = not (each.classes and withdrawal.classes) or set(each.classes) & set(
                withdrawal.classes
            )
            if each.at == withdrawal.at and each.pk < withdrawal.pk and shares_a_class:
                return self.first_made(each)
        return withdrawal


def grant_data(grant: Any) -> Row:
    return {
        "id": grant.pk,
        "classes": grant.classes,
        "terms": grant.terms,
        "starts_at": grant.starts_at.isoformat(),
        "through": grant.through or None,
        "circular": grant.circular,
        "exchanges": grant.exchanges,
        "except_classes": grant.except_classes,
        "circular_exchange": grant.circular_exchange,
        "recorded_at": grant.recorded_at.isoformat(),
    }


def row_for(fact: Any, kind: str, data: Row) -> Row:
    return {"kind": kind, "data": data, "recorded_at": fact.recorded_at, "revision": fact.revision}


class Migration(migrations.Migration):
    dependencies = [
        ("relief", "0003_changes"),
        ("circulars", "0004_lists"),
        ("core", "0004_backdated_changes"),
    ]

    operations = [migrations.RunPython(record_changes)]
