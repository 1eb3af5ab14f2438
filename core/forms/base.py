"""The base of every form, and the fields that our own parsers read."""

from collections.abc import Callable
from datetime import date, datetime
from typing import Any, Self, TypeVar

from django import forms
from django.contrib import messages
from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest, QueryDict
from django.utils import timezone

from core.exceptions import Conflict
from core.forms.wording import in_page_words
from core.models import User
from core.permissions import signed_in_user
from widthdesk.exceptions import BadInput, BadValue
from widthdesk.tablefiles.lists import MOST_BYTES
from widthdesk.values.dates import parse_date
from widthdesk.values.relative_dates import is_now, spelled_out
from widthdesk.values.text import parse_text

T = TypeVar("T")


class FormRenderer(TemplatesSetting):
    field_template_name = "core/forms/field.html"


class KeptData(QueryDict):
    """What a form held when its sender's sign-in had ended. A form shows it, and doesn't act on it."""

    @classmethod
    def of(cls, fields: dict[str, list[str]]) -> Self:
        data = cls(mutable=True)
        for name, values in fields.items():
            data.setlist(name, values)
        return data


def form_data(request: HttpRequest) -> QueryDict | None:
    """What was posted, or else what KeptForms has brought back, or else None."""
    return request.POST if request.method == "POST" else vars(request).get("kept_form")


class PageWords(forms.BaseForm):
    """Has a form's errors name its fields by their labels."""

    def add_error(self, field: str | None, error: Any) -> None:
        error = forms.ValidationError(error)
        if hasattr(error, "error_dict"):
            for name, errors in error.error_dict.items():
                self.add_error(name, errors)
            return
        labels = {name: str(self[name].label) for name in self.fields}
        for each in error.error_list:
            text = in_page_words(each.messages[0], labels.get(field or "", ""), labels)
            super().add_error(field, forms.ValidationError(text, each.code))


class Form(PageWords, forms.Form):
    """The base of our forms. It runs an action, and shows the action's errors beside the fields."""

    # For the page that shows the form again.
    status = 200
    # Where to go once the action is done, if it has a page of its own.
    next_url = ""

    @classmethod
    def of(cls, request: HttpRequest, **options: Any) -> Self:
        """The form for a request: bound, with any files, if it has form data."""
        data = form_data(request)
        return cls(**options) if data is None else cls(data, request.FILES, **options)

    def local_now(self) -> datetime:
        """The time by which `today` and `now` are read. By default it is the page's exchange's."""
        return timezone.localtime()

    def attempt(self, act: Callable[[], T]) -> T | None:
        """Runs an action if the form is valid, and gives its result. With None, the form has the errors."""
        try:
            return act() if self.is_valid() and not isinstance(self.data, KeptData) else None
        except BadInput as error:
            self.add_errors(error)
        except Conflict as conflict:
            self.add_error(None, str(conflict))
            self.status = 409
        return None

    def add_errors(self, error: BadInput) -> None:
        for path, texts in error.errors.items():
            name = path.partition(".")[0]
            self.add_error(name if name in self.fields else None, forms.ValidationError(texts))

    def act(self, user: User) -> str:
        """Makes the change, and says what it did. The desk's pages and the admin both call it."""
        raise NotImplementedError

    def submit(self, request: HttpRequest) -> bool:
        """Runs `act`, and flashes what it says. Returns whether it was done."""
        message = self.attempt(lambda: self.act(signed_in_user(request)))
        if message:
            messages.success(request, message)
        return bool(message)


class ParsedField(forms.CharField):
    """A text box whose value is whatever `parse` makes of it, or None when empty."""

    def __init__(self, parse: Callable[[str], Any], **options: Any) -> None:
        super().__init__(**options)
        self.parse = parse

    def clean(self, value: Any) -> Any:
        text = super().clean(value)
        try:
            return self.parse(text) if text else None
        except BadValue as error:
            raise forms.ValidationError(str(error)) from None


def field_from(serializer: Any, name: str, relative: bool = False, **options: Any) -> ParsedField:
    """The form field for a serializer's field, so that a page reads the value as the API does.

    A `relative` one is a MomentField.
    """
    declared = serializer().fields[name]
    field_class = MomentField if relative else ParsedField
    return field_class(
        declared.parse,
        required=declared.required,
        max_length=declared.max_length,
        error_messages={"required": declared.if_missing},
        **options,
    )


def posted(request: HttpRequest, button: str = "") -> Any:
    """The data to bind a form to, if it was sent. On a page of several forms, `do` tells which."""
    data = form_data(request)
    return data if data is not None and data.get("do", "") == button else None


class TextField(ParsedField):
    """A field for text that any database can hold."""

    def __init__(self, max_length: int = 200, **options: Any) -> None:
        super().__init__(lambda text: parse_text(text, max_length), max_length=max_length, **options)

    def clean(self, value: Any) -> str:
        return super().clean(value) or ""


class DateBox(forms.TextInput):
    """A text box with a calendar beside it. A browser's own date box would refuse words."""

    template_name = "core/forms/date_box.html"


class DayField(ParsedField):
    """A day, on the clock of its form. `parse` reads the text once its date is spelled out.

    A day with no year is the nearest one. If it is `past`, it is the last one up to today. An end names its
    start's field in `after`, and is the first one from that day on; with no start, from today
    on, unless it is `past`.
    """

    widget = DateBox

    def __init__(
        self, parse: Callable[[str], Any] = parse_date, *, after: str = "", past: bool = False, **options: Any
    ) -> None:
        super().__init__(parse, **options)
        self.after = after
        self.past = past

    def get_bound_field(self, form: forms.BaseForm, field_name: str) -> forms.BoundField:
        # Each form has its own copy of a field.
        self.form: Any = form
        return super().get_bound_field(form, field_name)

    def to_python(self, value: Any) -> str:
        text = super().to_python(value) or ""
        return self.spell_out(text) if text else ""

    def spell_out(self, text: str) -> str:
        """The text with its date in full. Text that is no relative date comes back as it is."""
        today = self.form.local_now().date()
        not_before = self._start()
        if self.after and not self.past:
            not_before = not_before or today
        return spelled_out(text, today, not_before, self.past)

    def _start(self) -> date | None:
        start = getattr(self.form, "cleaned_data", {}).get(self.after)
        try:
            return parse_date(start) if start else None
        except BadValue:
            return None


class MomentField(DayField):
    """A day or a time. By default its value is the text, spelled out, for an action to read.

    `now` in an optional box is the same as nothing, so that it stays now through a preview or an approval.
    """

    def __init__(self, parse: Callable[[str], Any] = str, **options: Any) -> None:
        super().__init__(parse, **options)

    def spell_out(self, text: str) -> str:
        if not is_now(text):
            return super().spell_out(text)
        if not self.required:
            return ""
        return self.form.local_now().isoformat(timespec="minutes")


class ListUploadForm(Form):
    file = forms.FileField(help_text="CSV or Excel, compressed or not, up to 10 MB and 20,000 rows.")

    def read(self, reader: Callable[[bytes], T]) -> T | None:
        """Runs `reader` on the file, and gives its result. With None, the form has the errors."""
        return self.attempt(lambda: reader(self.cleaned_data["file"].read(MOST_BYTES + 1)))

    def add_errors(self, error: BadInput) -> None:
        """Adds the errors to the form as a whole, since a file can have many bad rows."""
        self.add_error(None, forms.ValidationError(error.messages))

    def clean_file(self) -> Any:
        if self.cleaned_data["file"].size > MOST_BYTES:
            raise forms.ValidationError("The file is over 10 MB. Split it into smaller files.")
        return self.cleaned_data["file"]
