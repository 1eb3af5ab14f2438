import pytest

from tests.widthdesk.mail.samples import message
from widthdesk.mail.html_text import html_to_text
from widthdesk.mail.read import read_mail


@pytest.mark.parametrize(
    ("html", "text"),
    [
        ("<p>One\n  two</p><div>Three<br>Four</div><ul><li>A<li>B</ul>", "One two\n\nThree\nFour\n\nA\nB"),
        ("<b>$1</b><span>0</span>.00&nbsp;&amp; &lt;b&gt;", "$10.00 & <b>"),
        ("$10<sup>1</sup> on the 4<sup>th</sup>", "$10¹ on the 4th"),
        ("$10<span style='vertical-align: super'>1</span>", "$10¹"),
        ("<pre>KYAK   $10\nQRTX   $20</pre>", "KYAK   $10\nQRTX   $20"),
        ("<head><title>T</title><style>p {}</style><script>a<b</script></head>Text<!-- $5 -->", "Text"),
        ("<![if !supportLists]>1.<![endif]> A<![odd[ b]]><!--[if mso]>$5<![endif]-->", "1. A"),
        ("<html><body>One</body></html><p>Two", "One\n\nTwo"),
    ],
)
def test_blocks_are_lines(html, text):
    page = html_to_text(html)
    assert (page.text, page.is_cut_off) == (text, False)


@pytest.mark.parametrize(
    "table",
    [
        "<table><thead><tr><th>Symbol</th><th>Width</th></tr></thead><tr><td>KYAK</td><td>$10</td></tr>"
        "<tr><td>QRTX</td><td>$10</td></tr></table>",
        "<table><td>Symbol<td>Width<tr><td>KYAK<td>$10<tr><td>QRTX<td>$10</table>",
        "<table>\n<tr>\n<td>\n<p>Symbol</p>\n</td>\n<td><p>Width<o:p></o:p></p></td></tr>\n"
        "<tr><td><div>KYAK</div></div><td><p>$10<tr><td>QRTX<br><td>$10</table>",
        "<table><tr><td>Symbol<td>Width<tr><td>KYAK<td rowspan=2>$10<tr><td>QRTX</table>",
    ],
    ids=["whole", "unclosed", "word", "rowspan"],
)
@pytest.mark.parametrize("layout", ["{}", "<table><tr><td>&nbsp;<td>{}<td></table>"])
def test_a_table_is_rows_with_tabs(table, layout):
    assert html_to_text(layout.format(table)).text == "Symbol\tWidth\nKYAK\t$10\nQRTX\t$10"


def test_a_long_list_of_classes_stays_in_its_row():
    classes = ", ".join(["KYAK"] * 100)
    assert html_to_text(f"<table><tr><td><p>{classes}<td>$10</table>").text == f"{classes}\t$10"


def test_a_cell_keeps_its_column():
    table = "<table><tr><td><td>A<td>B<tr><td>KYAK<td><td>$10<tr><td colspan=2>QRTX<td>$20</table>"
    assert html_to_text(table).text == "\tA\tB\nKYAK\t\t$10\nQRTX\t\t$20"


@pytest.mark.parametrize(
    "old",
    [
        "<s>$5</s>",
        "<STRIKE><b>$5</b></STRIKE>",
        "<del style='text-decoration:none'>$5</del>",
        "<span style='TEXT-DECORATION: underline line-through'>$5</span>",
        "<style><!-- span.old {text-decoration-line:line-through} --></style><span class='a old'>$5</span>",
        "<style>.was b {text-decoration:line-through}</style><i class=was><u><b>$5</b></u></i>",
        "<style>.a.b {display:none}</style><span class='b a'>$5</span>",
        "<style>[data-old] {display:none}</style><span data-old>$5</span>",
        "<style>.a {display:none !important}</style><span class=a style='display:inline'>$5</span>",
        "<style>@media screen {#a {display:none}}</style><span id=a>$5</span>",
        "<span hidden>$5</span>",
        "<span style='display : none'><b style='display:inline'>$5</b></span>",
        "<span style='display:/**/none'>$5</span>",
        "<span style='visibility:hidden'>$5</span>",
        "<span style='opacity:0'>$5</span>",
        "<span style='font-size:0'><b style='font-size:2em'>$5</b></span>",
        "<span style='font:1px Arial'>$5</span>",
        "<span style='max-height:0;overflow:hidden'>$5</span>",
        "<span style='position:absolute;left:-9999px'>$5</span>",
        "<span style='color:#FFF'>$5</span>",
        "<font color=white>$5</font>",
        "<span style='color:transparent'>$5</span>",
        "<span style='background:#102030'><b style='color:rgb(16, 32, 48)'>$5</b></span>",
        "$\u03365\u0336",
    ],
)
def test_a_figure_that_is_struck_out_or_hidden_is_left_out_and_is_a_doubt(old):
    mail = read_mail(bytes(message(None, f"<p>KYAK {old} $10</p>")))
    assert mail.text == "KYAK $10"
    assert "“$5”" in mail.doubts[0]


@pytest.mark.parametrize(
    "html",
    [
        "<div style='font-size:0px'><div style='font-size:13px'>KYAK $10</div></div>",
        "<table bgcolor=navy><tr><td style='color:white'>KYAK $10</table>",
        "<style>@media (max-width:600px) {.a {display:none} .b {}} a:hover {opacity:0}"
        "</style><a class=a>KYAK $10",
        "<div style='line-height:0;border-width:0;overflow:hidden'>KYAK $10</div>",
    ],
)
def test_text_that_only_seems_hidden_is_read(html):
    mail = read_mail(bytes(message(None, html)))
    assert (mail.text, mail.doubts) == ("KYAK $10", [])


def test_a_hidden_summary_that_repeats_the_text_is_only_a_remark():
    mail = read_mail(bytes(message(None, "<div hidden>News of KYAK: $10&zwnj;&nbsp;</div><p>KYAK $10")))
    assert (mail.text, mail.doubts, len(mail.remarks)) == ("KYAK $10", [], 1)


@pytest.mark.parametrize("end", ["<!-- QRTX $20", "<a href='x>QRTX $20", "<style>QRTX $20", "<svg>QRTX $20"])
def test_html_that_breaks_off_is_a_doubt(end):
    assert read_mail(bytes(message(None, f"<p>KYAK $10{end}"))).is_damaged
