"""Upload, preview, confirm. Between the last two, the directory travels in the form, signed."""

from django.contrib import messages
from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from circulars.reference.importing.plan import import_directory, plan_import
from circulars.reference.importing.reading import Directory, Entry, read_directory
from core.access import role_required, signed_in_user
from core.action_forms import posted
from core.imports import UploadForm
from core.models import Role
from core.refusals import Conflict

SALT = "directory preview"


@role_required(Role.CLERK)
def import_classes(request: HttpRequest) -> HttpResponse:
    if confirmed := posted(request, "confirm"):
        return _confirm(request, confirmed.get("directory", ""), confirmed.get("digest", ""))
    form = UploadForm.of(request)
    if directory := form.read(read_directory):
        return _preview(request, directory)
    return render(request, "reference/import.html", {"form": form})


def _preview(request: HttpRequest, directory: Directory) -> HttpResponse:
    context = {
        "plan": plan_import(directory),
        "directory": signing.dumps(directory, salt=SALT, compress=True),
    }
    return render(request, "reference/preview.html", context)


def _confirm(request: HttpRequest, signed: str, digest: str) -> HttpResponse:
    try:
        entries, notes = signing.loads(signed, salt=SALT)
    except signing.BadSignature:
        messages.error(request, "That preview can't be read any more. Upload the file again.")
        return redirect("desk-import-classes")
    directory = Directory(list(map(Entry._make, entries)), notes)
    try:
        messages.success(request, import_directory(signed_in_user(request), directory, digest).summary)
    except Conflict as refusal:
        messages.warning(request, str(refusal))
        return _preview(request, directory)
    return redirect("desk-classes")
