"""The form that issues a notice."""

from typing import Any

from django import forms

from circulars.actions.notices import NO_GRANTS, Issued, issue_notice
from circulars.api.serializers import NewNoticeSerializer
from core.forms.base import Form, field_from
from core.models import User
from widthdesk.exceptions import BadInput


class GrantsField(forms.Field):
    """The ids of the ticked grants.

    It takes any id, so that the action can say why one that has since been withdrawn is refused.
    """

    widget = forms.MultipleHiddenInput

    def to_python(self, value: Any) -> list[int]:
        try:
            return NewNoticeSerializer.read({"grants": value})["grants"] if value else []
        except BadInput as bad:
            raise forms.ValidationError(bad.messages) from None


class IssueForm(Form):
    grants = GrantsField(error_messages={"required": NO_GRANTS})
    number = field_from(NewNoticeSerializer, "number", help_text="Empty for the next free one.")
    subject = field_from(NewNoticeSerializer, "subject", help_text="Optional.")

    def issue_as(self, user: User, exchange: str) -> Issued:
        data = self.cleaned_data
        return issue_notice(user, exchange, data["grants"], data["number"] or "", data["subject"] or "")
