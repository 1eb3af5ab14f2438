"""The ways in which one circular's text reaches the desk."""

import io
import re
import textwrap
from itertools import groupby
from xml.sax.saxutils import escape

from reportlab.lib.pagesizes import landscape, letter
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import Paragraph, SimpleDocTemplate, Spacer, Table


def wrapped(text, width=72, **options):
    return "\n".join("\n".join(textwrap.wrap(line, width, **options)) for line in text.split("\n"))


def unmarked(text):
    text = re.sub(r"\^\{\*?\}", "*", text).replace("¹", "<sup>1</sup>")
    return re.sub(r"</?b>|\\|\*\*(?=\S+:)|(?<=:)\*\*|#+ ", "", text)


def copied_from_a_pdf(text):
    """A line for each cell, no blank lines, and footnote numbers as ordinary digits."""
    return re.sub(r"\n+", "\n", wrapped(re.sub("</?sup>", "", unmarked(text)).replace("\t", "\n"), 90))


LAYOUTS = {
    "as it is": lambda text: text,
    "spaces for tabs": lambda text: text.replace("\t", " "),
    "hard wrapped": wrapped,
    "hard wrapped, with tabs": lambda text: wrapped(text, 80, expand_tabs=False, replace_whitespace=False),
    "no blank lines": lambda text: re.sub(r"\n+", "\n", text),
    "trimmed lines": lambda text: "\n".join(line.strip() for line in text.split("\n")),
    "markdown": lambda text: re.sub(r"(?m)^.*\t.*$", lambda row: f"| {row[0]} |".replace("\t", " | "), text),
    "copied from a PDF": copied_from_a_pdf,
}


def as_pdf(text, *, ruled=True, page_height=None, repeat_headings=False, **options):
    """Lines with tabs become a table. A low page makes tables, and their rows, span pages."""
    style = ParagraphStyle("text", fontName="Helvetica", fontSize=8, leading=10)

    def paragraph(words):
        return Paragraph(re.sub(r"&lt;(/?)sup&gt;", r"<\1super>", escape(words)), style)

    story = []
    for is_table, lines in groupby(
        unmarked(text).replace("\u0412", "B").split("\n"), lambda line: "\t" in line
    ):
        if not is_table:
            story += [paragraph(line) if line.strip() else Spacer(0, 9) for line in lines]
            continue
        rows = [line.split("\t") for line in lines]
        count = max(map(len, rows))
        cells = [[paragraph(cell) for cell in row + [""] * (count - len(row))] for row in rows]
        first = 60 if "Bid" in rows[0][0] else 24
        grid = [("VALIGN", (0, 0), (-1, -1), "TOP")]
        if ruled:
            grid.append(("GRID", (0, 0), (-1, -1), 0.5, "black"))
        widths = [first, *[620 / (count - 1)] * (count - 1)]
        story.append(
            Table(
                cells,
                widths,
                style=grid,
                splitInRow=int(not repeat_headings),
                repeatRows=int(repeat_headings),
            )
        )

    def number_page(canvas, template):
        canvas.drawString(380, 4, str(template.page))

    content = io.BytesIO()
    size = (landscape(letter)[0], page_height or letter[0])
    margins = {f"{side}Margin": 36 for side in ("left", "right", "top", "bottom")}
    SimpleDocTemplate(content, pagesize=size, **margins, **options).build(story, number_page, number_page)
    return content.getvalue()
