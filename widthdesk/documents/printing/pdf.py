"""A circular or a notice as a PDF, with its YAML attached so that a firm need not retype it."""

import io
from typing import Any

from widthdesk.extras import require_extra

require_extra("pdf")

# ruff: noqa: E402
from reportlab.lib.pagesizes import letter
from reportlab.pdfbase import pdfdoc
from reportlab.platypus import Flowable, SimpleDocTemplate, Spacer

from widthdesk.documents.parts import TABLE_NAMES, Document, PrintedRelief
from widthdesk.documents.printing import wording
from widthdesk.documents.printing.pdf_tables import (
    MARGIN,
    MUTED,
    class_tables,
    facts_table,
    term_table,
    text,
    tier_table,
)
from widthdesk.documents.printing.wording import Imprint
from widthdesk.documents.yaml_format import document_to_yaml

ATTACHMENT = "circular.yaml"
MISSING_LETTERS = "A black square stands for a letter that this type lacks. The printable page has them all."


def circular_pdf(document: Document, imprint: Imprint) -> bytes:
    as_yaml = document_to_yaml(document)

    def first_page(canvas: Any, template: Any) -> None:
        _attach(canvas, as_yaml)
        any_page(canvas, template)

    def any_page(canvas: Any, template: Any) -> None:
        canvas.setFont("Helvetica", 8)
        canvas.setFillColor(MUTED)
        canvas.drawString(MARGIN + 6, MARGIN / 2, imprint.footer(document))
        canvas.drawRightString(letter[0] - MARGIN - 6, MARGIN / 2, f"Page {template.page}")

    content = io.BytesIO()
    story = _story(document, imprint)
    if not _font_has_every_letter(imprint.operator + as_yaml):
        story += [Spacer(0, 8), text(MISSING_LETTERS, "muted")]
    SimpleDocTemplate(
        content,
        pagesize=letter,
        title=imprint.title(document),
        author=imprint.operator,
        subject=imprint.edition,
        keywords=["\n".join(imprint.list_changes)],
        creator="widthdesk",
        lang="en-US",
        leftMargin=MARGIN,
        rightMargin=MARGIN,
        topMargin=MARGIN,
        bottomMargin=MARGIN,
    ).build(story, first_page, any_page)
    return content.getvalue()


def _story(document: Document, imprint: Imprint) -> list[Flowable]:
    story = [
        text(imprint.operator, "operator"),
        text(imprint.title(document), "title"),
        text(imprint.preface(document), "muted"),
        facts_table(wording.facts(document, imprint)),
    ]
    if imprint.list_changes:
        story.append(text(wording.LIST_CHANGES, "heading"))
        story += [text(paragraph, "paragraph") for paragraph in imprint.list_changes]
    if document.relief:
        story.append(text("Relief", "heading"))
    for relief in document.relief:
        story += _entry(document, relief, imprint)
    if document.removed:
        removed = wording.removed_list(document)
        story += [text("Removed", "heading"), text(removed.lead, "lead"), *class_tables(removed)]
    for kind, table in document.tables.items():
        story += [text(TABLE_NAMES[kind], "heading"), text(wording.introduction(kind, table), "lead")]
        for columns in wording.across_the_page(table.columns):
            story += [tier_table(table, columns), Spacer(0, 8)]
    notes = wording.notes(document, imprint.calendar)
    if notes:
        story += [text("Notes", "heading"), *(text(note, "note", "•") for note in notes)]
    return story


def _entry(document: Document, relief: PrintedRelief, imprint: Imprint) -> list[Flowable]:
    classes = wording.class_list(relief)
    tables = class_tables(classes)
    return [
        text(wording.relief_lead(document, relief, imprint.calendar), "entry"),
        *(text(note, "lead") for note in wording.entry_notes(document, relief)),
        *(term_table(wording.tiers_caption(term), term.tiers) for term in relief.terms if term.tiers),
        text(classes.lead, "lead" if tables else "body"),
        *tables,
    ]


def _font_has_every_letter(words: str) -> bool:
    return words.encode("cp1252", "replace").decode("cp1252") == words


def _attach(canvas: Any, content: str) -> None:
    """Attaches a file to the PDF.

    ReportLab has no call for attachments, so this writes the catalog's entry.
    """
    stream = pdfdoc.PDFStream(pdfdoc.PDFDictionary({"Type": "/EmbeddedFile"}), content.encode())
    name = pdfdoc.PDFString(ATTACHMENT)
    file = pdfdoc.PDFDictionary({"Type": "/Filespec", "F": name, "EF": pdfdoc.PDFDictionary({"F": stream})})
    files = pdfdoc.PDFDictionary({"Names": pdfdoc.PDFArray([name, file])})
    canvas.setCatalogEntry("Names", pdfdoc.PDFDictionary({"EmbeddedFiles": files}))
