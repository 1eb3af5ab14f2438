"""Downloads in which users' text stays text."""

import csv
from collections.abc import Iterable, Sequence

from django.http import HttpResponse
from django.utils.http import content_disposition_header

from widthdesk.tablefiles.formulas import as_text


def csv_response(filename: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> HttpResponse:
    response = HttpResponse(content_type="text/csv; charset=utf-8")
    response["Content-Disposition"] = content_disposition_header(True, filename) or "attachment"
    writer = csv.writer(response)
    writer.writerow(header)
    writer.writerows([as_text(cell) for cell in row] for row in rows)
    return response
