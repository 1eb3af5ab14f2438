"""Finding entries in the audit log."""

import re
from datetime import date, datetime, time, timedelta

from django import forms
from django.db.models import QuerySet
from django.http import QueryDict
from django.utils import timezone

from core.forms.base import DayField, Form
from core.models import AuditEntry

MOST_WORDS = 20
PUNCTUATION = ',;:"“”→'


class AuditSearchForm(Form):
    q = forms.CharField(label="Search", required=False, max_length=200, widget=forms.SearchInput)
    actor = forms.CharField(label="Who", required=False, max_length=150)
    type = forms.ChoiceField(label="Type of record", required=False)
    record = forms.CharField(label="Record", required=False, max_length=150)
    since = DayField(label="From", required=False, past=True)
    until = DayField(label="Through", required=False, after="since", past=True)

    def __init__(self, data: QueryDict) -> None:
        super().__init__(data)
        types = AuditEntry.objects.order_by("record_type").values_list("record_type", flat=True).distinct()
        self.types = {name: name.replace("_", " ").capitalize() for name in types}
        self.fields["type"].choices = [("", "Any"), *self.types.items()]  # type: ignore[attr-defined]

    def patterns(self) -> list[re.Pattern[str]]:
        """What a row's text must hold: a pattern for each word, and one for a record like “relief 9”."""
        text = self.cleaned_data["q"] if self.is_valid() else ""
        patterns = []
        for name in sorted(self.types.values(), key=len, reverse=True):
            record = re.search(rf"\b{name} #?(\d+)(?![\w-])", text, re.IGNORECASE)
            if record:
                patterns.append(rf"\b{name} {record[1]}(?![\w-])")
                text = text.replace(record[0], " ")
        words = [word.strip(PUNCTUATION) for word in re.sub(r",(?!\d)", " ", text).split()]
        patterns += [re.escape(word) for word in words[:MOST_WORDS] if word]
        return [re.compile(pattern, re.IGNORECASE) for pattern in patterns]

    def entries(self) -> QuerySet[AuditEntry]:
        """The entries that match all but the search box, newest first."""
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
        return entries.order_by("-id")


def _midnight(day: date) -> datetime:
    return timezone.make_aware(datetime.combine(day, time.min))
