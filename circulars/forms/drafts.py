"""The forms of drafts, but for the grid editor, which is in circulars.editor."""

from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile

from circulars.actions.drafts import import_draft
from circulars.actions.originals import Upload
from circulars.models import Draft
from core.forms.base import Form
from core.models import User
from widthdesk.exceptions import BadInput
from widthdesk.importing.files import MAX_FILE_BYTES, check_size, read_file
from widthdesk.importing.result import refusal


def read_upload(file: UploadedFile | None) -> Upload:
    """Raises BadInput."""
    if file is None:
        raise refusal("No file was chosen. Choose one.")
    check_size(file.size or 0)
    return Upload(file.name or "", file.read())


class ImportForm(Form):
    file = forms.FileField(
        required=False,
        allow_empty_file=True,
        help_text=f"YAML, text, or a PDF with a text layer. Up to {MAX_FILE_BYTES // 2**20} MB.",
    )
    text = forms.CharField(
        label="Or paste its text", required=False, strip=False, widget=forms.Textarea({"rows": 14})
    )
    overwrite = forms.BooleanField(label="Replace a pending draft of the same number", required=False)

    def import_as(self, user: User) -> Draft:
        text, file = self.cleaned_data["text"], self.cleaned_data["file"]
        if bool(text.strip()) == bool(file):
            raise refusal("Either choose a file or paste the text.")
        upload = read_upload(file) if file else None
        reading = read_file(upload.content if upload else text.encode(errors="replace"))
        return import_draft(
            user, reading, upload if reading.is_original else None, self.cleaned_data["overwrite"]
        )

    def add_errors(self, error: BadInput) -> None:
        """The errors name places in the circular, and go under the field that it came from."""
        field = "text" if self.data.get("text", "").strip() else "file"
        for path, texts in error.errors.items():
            self.add_error(field, [text if path == "file" else f"{path}: {text}" for text in texts])

    def add_error(self, field: str | None, error: Any) -> None:
        # The only conflict is a pending draft of the same number.
        super().add_error(field or "overwrite", error)
