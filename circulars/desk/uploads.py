"""Importing a circular by page, and attaching an original to a published one."""

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from circulars.drafts.annotate import attach_to_circular
from circulars.drafts.originals import Upload
from circulars.drafts.save import import_draft, published_version
from circulars.importing.files import MAX_FILE_BYTES, check_size, read_file
from circulars.importing.reading import refusal
from circulars.versions import tidy_number
from core.access import role_required, signed_in_user
from core.models import Role
from core.refusals import Conflict
from core.values import BadInput


class ImportForm(forms.Form):
    file = forms.FileField(
        required=False,
        allow_empty_file=True,
        help_text=f"YAML, text, or a PDF with a text layer. Up to {MAX_FILE_BYTES // 2**20} MB.",
    )
    text = forms.CharField(
        label="Or paste its text", required=False, strip=False, widget=forms.Textarea({"rows": 14})
    )
    overwrite = forms.BooleanField(label="Replace a pending draft of the same number", required=False)


def uploaded(request: HttpRequest) -> Upload:
    """Raises BadInput."""
    file = request.FILES.get("file")
    if file is None:
        raise refusal("No file was chosen. Choose one.")
    check_size(file.size or 0)
    return Upload(file.name or "", file.read())


def say(request: HttpRequest, refused: BadInput | Conflict) -> None:
    texts = (
        [text for texts in refused.errors.values() for text in texts]
        if isinstance(refused, BadInput)
        else [str(refused)]
    )
    messages.error(request, " ".join(texts[:3]))


@role_required(Role.CLERK)
def import_page(request: HttpRequest) -> HttpResponse:
    form = ImportForm(request.POST, request.FILES) if request.method == "POST" else ImportForm()
    if form.is_valid():
        text = form.cleaned_data["text"]
        field = "text" if text.strip() else "file"
        try:
            if bool(text.strip()) == bool(form.cleaned_data["file"]):
                raise refusal("Either choose a file or paste the text.")
            upload = uploaded(request) if field == "file" else None
            reading = read_file(upload.content if upload else text.encode(errors="replace"))
            original = upload if reading.is_original else None
            return redirect(
                import_draft(signed_in_user(request), reading, original, form.cleaned_data["overwrite"])
            )
        except BadInput as bad:
            for path, texts in bad.errors.items():
                form.add_error(field, [text if path == "file" else f"{path}: {text}" for text in texts])
        except Conflict as conflict:
            form.add_error("overwrite", str(conflict))
    return render(request, "circulars/desk/import.html", {"form": form}, status=400 if form.errors else 200)


@role_required(Role.CLERK)
@require_POST
def attach_original(request: HttpRequest, number: str) -> HttpResponse:
    number = tidy_number(number)
    if not published_version(number):
        raise Http404
    try:
        attach_to_circular(
            signed_in_user(request), number, None if "remove" in request.POST else uploaded(request)
        )
    except BadInput as bad:
        say(request, bad)
    return redirect("circular", number)
