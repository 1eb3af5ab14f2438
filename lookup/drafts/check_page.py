"""A check of a file of quotes as if a draft were published."""

import io
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.http import content_disposition_header

from core.tablefiles import TableError
from lookup.drafts.trial import Trial, on_trial
from lookup.quotes.options import parse_options
from lookup.quotes.web.forms import OptionsForm

MAX_BYTES = 20 * 2**20
MAX_UNPACKED_BYTES = 100 * 2**20


class CheckForm(OptionsForm):
    file = forms.FileField(
        label="File of quotes", help_text=f"Up to {MAX_BYTES // 2**20} MB. It is not kept."
    )
    on_one_day = forms.BooleanField(
        label="Judge every quote on the date below, whatever its own", required=False, initial=True
    )

    def main_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in ("phase", "at", "symbol")]

    def rare_fields(self) -> list[forms.BoundField]:
        return [field for field in super().rare_fields() if field.name != "known_at"]

    def clean_file(self) -> Any:
        if self.cleaned_data["file"].size > MAX_BYTES:
            raise forms.ValidationError(
                f"The file is over {MAX_BYTES // 2**20} MB. Try the draft on a part of it."
            )
        return self.cleaned_data["file"]


@on_trial
def trial_check(request: HttpRequest, trial: Trial) -> HttpResponse:
    posted = request.method == "POST"
    form = (
        CheckForm(request.POST, request.FILES) if posted else CheckForm(initial={"at": str(trial.effective)})
    )
    context: dict[str, Any] = {"trial": trial, "form": form}
    if form.is_valid():
        # Polars is slow to import.
        from lookup.quotes.check import check_file

        moved = {"column": ["date=", "time="], "at": form.options.get("at", str(trial.effective))}
        options = parse_options(
            form.options | {"known_at": ""} | (moved if form.cleaned_data["on_one_day"] else {})
        )
        content, result = (
            form.cleaned_data["file"].read(),
            io.BytesIO() if "download" in request.POST else None,
        )
        try:
            context["summary"] = check_file(
                content, trial.after, options, out=result, max_bytes=MAX_UNPACKED_BYTES
            )
            if result is not None:
                name = content_disposition_header(True, f"quotes-under-draft-{trial.draft.number}.csv")
                return HttpResponse(result.getvalue(), "text/csv", headers={"Content-Disposition": name})
            context["without"] = check_file(content, trial.before, options, max_bytes=MAX_UNPACKED_BYTES)
        except TableError as error:
            form.add_error("file", str(error))
    return render(request, "drafts/check.html", context, status=400 if form.errors else 200)
