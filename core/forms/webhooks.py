from typing import Any

from django import forms
from django.conf import settings

from core.actions.webhooks import add_webhook, edit_webhook, replay
from core.forms.base import Form, TextField
from core.forms.exchanges import exchanges_field
from core.models import User, Webhook
from widthdesk.values.exchanges import EVERY_EXCHANGE

LARGEST_ID = 10**15


class WebhookForm(Form):
    name = TextField(100)
    url = TextField(1000, label="URL", help_text="Gets a signed POST for each event.")
    topics = forms.MultipleChoiceField(
        label="Only events about",
        choices=[(topic, label) for topic, (label, _) in settings.WIDTHDESK_EVENT_TOPICS.items()],
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="With none ticked, it gets every event.",
    )
    made: Webhook

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["exchanges"] = exchanges_field(
            self.initial.get("exchanges") or [settings.WIDTHDESK_EXCHANGE],
            [(EVERY_EXCHANGE, "All, and any added later")],
            help_text="Events about breakers, classes and the calendar are every exchange's.",
        )

    def act(self, user: User) -> str:
        if "id" in self.initial:
            edit_webhook(user, self.initial["id"], **self.cleaned_data)
            return "Saved."
        self.made = add_webhook(user, **self.cleaned_data)
        return "The webhook is added."


class ReplayForm(Form):
    first = forms.IntegerField(label="From event", min_value=1, max_value=LARGEST_ID, required=False)
    last = forms.IntegerField(label="Through event", min_value=1, max_value=LARGEST_ID, required=False)

    def clean(self) -> None:
        first_is_blank = not self.cleaned_data.get("first") and "first" not in self.errors
        if first_is_blank and self.cleaned_data.get("last"):
            self.add_error("first", "Give the first event too.")

    def act(self, user: User) -> str:
        count = replay(user, self.initial["id"], **self.cleaned_data)
        return f"Events queued again: {count:,}."
