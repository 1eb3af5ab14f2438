"""The forms of drafts, but for the grid editor, which is in circulars.editor."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile

from circulars.actions.directory_import import Plan
from circulars.actions.importing import given_by_clerk, import_upload
from circulars.models import Arrival
from circulars.originals import Upload
from circulars.page_words import mistakes_in_words
from core.forms.base import DayField, Form, ParsedField
from core.forms.exchanges import exchanges_field
from core.models import User
from widthdesk.documents.parts import CHANGE, REPLACE, ROLL_OVER
from widthdesk.documents.read import parse_number
from widthdesk.exceptions import BadInput
from widthdesk.importing.files import MAX_FILE_BYTES, check_size
from widthdesk.importing.result import ADD, refusal
from widthdesk.mail.limits import MAX_MAIL_BYTES
from widthdesk.values.trading_days import parse_through


def read_upload(file: UploadedFile | None) -> Upload:
    """The name and the content of an uploaded file. Raises BadInput if it is missing or too large."""
    if file is None:
        raise refusal("No file was chosen. Choose one.")
    check_size(file.size or 0)
    return Upload(file.name or "", file.read())


class CircularImportForm(Form):
    """Imports a circular or a notice from a file or from pasted text."""

    file = forms.FileField(
        required=False,
        allow_empty_file=True,
        help_text="A mail (.eml), text, HTML, a PDF with a text layer, YAML, or a spreadsheet of classes and "
        f"widths. Up to {MAX_FILE_BYTES // 2**20} MB, or {MAX_MAIL_BYTES // 2**20} for a mail.",
    )
    text = forms.CharField(
        label="Or paste its text", required=False, strip=False, widget=forms.Textarea({"rows": 12})
    )
    number = ParsedField(parse_number, required=False)
    issued = DayField(required=False, past=True)
    list = forms.ChoiceField(
        label="What a notice does",
        required=False,
        choices=[
            ("", "Go by its words"),
            (ADD, "Adds relief"),
            (CHANGE, "Changes the list"),
            (REPLACE, "Replaces the list"),
            (ROLL_OVER, "Rolls the list over"),
        ],
    )
    starts = DayField(label="Relief from", required=False)
    through = DayField(
        parse_through,
        after="starts",
        label="Relief through",
        required=False,
        help_text="Like 2026-03-31, or 2026-03 for a cycle.",
    )
    add_classes = forms.BooleanField(label="Add its unknown classes to the directory", required=False)
    overwrite = forms.BooleanField(label="Replace a pending draft of the same number", required=False)

    def __init__(self, *args: Any, exchange: str = "", **options: Any) -> None:
        """`exchange` is the one that the page was opened for, if any."""
        super().__init__(*args, **options)
        self.exchange = exchange
        owner = f"{exchange}, or else the first," if exchange else "the first"
        self.fields["exchanges"] = exchanges_field(
            [exchange] if exchange else [],
            help_text=f"Tick none to go by the text. Of several, {owner} owns it, and its relief covers all.",
        )

    def import_as(self, user: User) -> tuple[Sequence[Arrival], Plan | None]:
        data = self.cleaned_data
        text = data["text"]
        file = data["file"]
        if bool(text.strip()) == bool(file):
            raise refusal("Either choose a file or paste the text.")
        upload = Upload(file.name, file.read()) if file else Upload("", text.encode(errors="replace"))
        # The page's own exchange comes first, and so owns the document.
        exchanges = sorted(data["exchanges"], key=lambda code: code != self.exchange)
        given = given_by_clerk(
            exchanges, data["number"], data["issued"], data["through"], data["list"], data["starts"]
        )
        return import_upload(
            user,
            upload,
            given,
            Arrival.Via.PAGE,
            overwrite=data["overwrite"],
            add_classes=data["add_classes"],
        )

    def add_errors(self, error: BadInput) -> None:
        """Shows the importer's errors. Most name places in the circular, and go under its file or text."""
        field = "text" if self.data.get("text", "").strip() else "file"
        for path, texts in error.errors.items():
            if path == "add_classes":
                self.add_error(path, texts)
            elif path == "file":
                self.add_error(field, texts)
            else:
                self.add_error(field, mistakes_in_words({path: texts}, {})[path])

    def add_error(self, field: str | None, error: Any) -> None:
        # The only conflict is a pending draft of the same number.
        super().add_error(field or "overwrite", error)
