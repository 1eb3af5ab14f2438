"""Uses the installed library as a script in a user's own folder would.

The arguments are the port of a local server, and the extras that are installed. A call that needs
any other extra must fail with an error that names it.
"""

import io
import sys
import zipfile
from decimal import Decimal
from importlib.resources import files
from pathlib import Path

import widthdesk
from widthdesk.bundle import bundled_documents
from widthdesk.documents.yaml_format import document_to_yaml
from widthdesk.importing.directory import read_directory
from widthdesk.importing.files import read_file
from widthdesk.importing.short_sale_list import read_breaker_list

PORT, *INSTALLED_EXTRAS = sys.argv[1:]
AT_THE_OPENING = {"phase": "opening", "at": "2013-02-01"}
CIRCULAR = bundled_documents()[-1]
PRINTED_PDF = Path(__file__).parent.parent / "tests/config/released/RG13-018.pdf"


def look_up() -> None:
    server = widthdesk.connect(f"http://127.0.0.1:{PORT}").refreshed()
    server.save("rules.json")
    for book in (widthdesk.bundled(), server, widthdesk.load("rules.json")):
        answer = book.width("kyak", "1.50", **AT_THE_OPENING)
        assert answer.max_width == Decimal("1.00")
        assert answer.as_dict()["steps"]
        assert book.apr("IBM", 10, ask="15.01", at="2013-02-01").within is False
        assert book.oepw("IBM", 3, "3.40", at="2013-02-01").high == Decimal("3.60")


def read_yaml() -> None:
    assert read_file(document_to_yaml(CIRCULAR).encode()).data["number"] == CIRCULAR.number


def check_quotes() -> None:
    assert list(widthdesk.bundled().check("quotes.csv", **AT_THE_OPENING)["verdict"]) == ["ok"]


def sum_up_quotes() -> None:
    assert widthdesk.bundled().summary("quotes.csv", **AT_THE_OPENING)["verdicts"]["ok"] == 1


def read_packed_notice() -> None:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("list.csv", "Symbol,Width\nIBM,$10\n")
    assert "IBM" in read_file(packed.getvalue()).source


def read_legacy_code_page() -> None:
    note = "Ширина котировок для этого класса опционов"
    text = f"{document_to_yaml(CIRCULAR)}# {note}\n"
    assert note in read_file(text.encode("cp1251")).source


def read_class_directory() -> None:
    directory = read_directory(b"Symbol,Name\nIBM,Example Machines\n", {})
    assert [entry.symbol for entry in directory.entries] == ["IBM"]


def read_short_sale_list() -> None:
    breakers = read_breaker_list(b"Symbol,Trigger Time\nIBM,2013-02-01 10:15\n")
    assert [trigger.symbol for trigger in breakers.triggers] == ["IBM"]


def read_pdf_file() -> None:
    assert read_file(PRINTED_PDF.read_bytes()).data["number"] == "RG13-018"


def read_pdf_in_this_process() -> None:
    from widthdesk.importing.pdf import read_pdf

    assert read_pdf(PRINTED_PDF.read_bytes()).data["number"] == "RG13-018"


def print_pdf() -> None:
    from widthdesk.documents.printing.pdf import circular_pdf
    from widthdesk.documents.printing.wording import Imprint

    assert circular_pdf(CIRCULAR, Imprint("Example Desk", "Draft")).startswith(b"%PDF-")


USES_OF_EXTRAS = {
    "files": [
        check_quotes,
        sum_up_quotes,
        read_packed_notice,
        read_legacy_code_page,
        read_class_directory,
        read_short_sale_list,
    ],
    "pdf": [read_pdf_file, read_pdf_in_this_process, print_pdf],
}

assert files(widthdesk).joinpath("py.typed").is_file()
look_up()
read_yaml()
Path("quotes.csv").write_text("symbol,bid,ask\nIBM,3.43,4.23\n")
for extra, uses in USES_OF_EXTRAS.items():
    for use in uses:
        try:
            use()
        except ModuleNotFoundError as error:
            if extra in INSTALLED_EXTRAS or f'pip install "./client[{extra}]"' not in str(error):
                raise
        else:
            assert extra in INSTALLED_EXTRAS, f"{use.__name__} worked without the extra {extra}"
assert "django" not in sys.modules
