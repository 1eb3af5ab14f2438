"""Finding entries in the audit log."""

import json
from datetime import date, datetime, time, timedelta

from django import forms
from django.db.models import Q, QuerySet, TextField
from django.db.models.functions import Cast
from django.http import QueryDict
from django.utils import timezone

from core.forms.base import DayField, Form
from core.models import AuditEntry

MOST_WORDS = 10


class AuditSearchForm(Form):
    q = forms.CharField(label="Search", required=False, max_length=200, widget=forms.SearchInput)
    actor = forms.CharField(label="Who", required=False, max_length=150)
    type = forms.ChoiceField(label="Type of record", required=False)
    record = forms.CharField(label="Record", required=False, max_length=150)
    since = DayField(label="From", required=False)
    until = DayField(label="Through", required=False)

    def __init__(self, data: QueryDict) -> None:
        super().__init__(data)
        types = AuditEntry.objects.order_by("record_type").values_list("record_type", flat=True).distinct()
        self.fields["type"].choices = [("", "Any"), *((name, name) for name in types)]  # type: ignore[attr-defined]

    def entries(self) -> QuerySet[AuditEntry]:
        """The entries that match, newest first."""
        if not self.is_valid():
            return AuditEntry.objects.none().order_by("-id")
        asked = self.cleaned_data
        entries = AuditEntry.objects.all()
        if asked["actor"]:
            entries = entries.filter(actor__iexact=asked["actor"])
        if asked["type"]:
            entries = entries.filter(record_type=asked["type"])
        if asked["record"]:
            entries = entries.filter(record_id__iexact=asked["record"])
        if asked["since"]:
            entries = entries.filter(at__gte=_midnight(asked["since"]))
        if asked["until"]:
            entries = entries.filter(at__lt=_midnight(asked["until"] + timedelta(days=1)))
        entries = entries.alias(old=Cast("before", TextField()), new=Cast("after", TextField()))
        for word in asked["q"].split()[:MOST_WORDS]:
            entries = entries.filter(_mentions(word))
        return entries.order_by("-id")


def _midnight(day: date) -> datetime:
    return timezone.make_aware(datetime.combine(day, time.min))


def _mentions(word: str) -> Q:
    found = Q(actor__icontains=word) | Q(action__icontains=word) | Q(record_id__icontains=word)
    # SQLite holds JSON with its accents escaped; PostgreSQL doesn't.
    for spelling in {json.dumps(word, ensure_ascii=escaped)[1:-1] for escaped in (True, False)}:
        found |= Q(old__icontains=spelling) | Q(new__icontains=spelling)
    return found
