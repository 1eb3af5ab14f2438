"""Sorting, on texts of our own. Which of them may bear on a width is model-labelled."""

import io
import zipfile

import pytest
import xlsxwriter
import xlwt
from reportlab.pdfgen.canvas import Canvas

from tests.widthdesk.mail.samples import BODY, ON_FILE, attach, message
from widthdesk.mail.markets import markets_named
from widthdesk.mail.read import read_mail
from widthdesk.mail.sorting import sort_attachment, sort_body, sort_text

MAY_BEAR = [
    "Update\nBOX Market Makers may quote KYAK up to $15 wide from tomorrow.",
    "Update\nOn BOX, the bid and the offer in KYAK may be as much as fifteen dollars apart.",
    "Update\nA BOX market maker's offer in KYAK may exceed its bid by 15.00.",
    "Volatile open\nBOX is doubling what is asked of two-sided markets today.",
    "Volatile open\nBOX has declared double-wide markets in all classes.",
    "Volatile open\nCboe: 3x for all classes until noon.",
    "KYAK\nBOX has relaxed its quoting obligations in KYAK.",
    "KYAK\nThe maximum for KYAK on BOX is now $20.",
    "KYAK\nBOX extends the relief in KYAK through June.",
    "KYAK\nKYAK returns to the standard spread on BOX on Monday.",
    "KYAK\nBOX lets markets in KYAK be wider until Friday.",
    "BOX, third quarter\nKYAK $10.00\nQRTX $20.00\nMLBR $40.00",
    "BOX notice 2026-054\nNotice 2026-054 is rescinded.",
    "Correction\nPlease disregard yesterday's MIAX Options alert.",
    "NYSE Options: Quartely Bid/Ask Diferentials\nKYAK is added.",
    "NYSE Options: B id/A sk D ifferen-\ntials\nKYAK is added.",
    "BOX quote wi\u200bd\xadths\nKYAK is added.",
    "BOX QUOTE WIDTH RELIEF\nKYAK IS ADDED.",
    "Cboe Options status\nOpening collars are at three times their usual size.",
    "CBOE circular\nThe APR for KYAK is now $3.",
    "System maintenance\nFrom March 4, the APR in KYAK on BOX will be $2.00.",
    "KYAK\nPlease disregard our previous message.",
    "Testing\nFrom March 4 the maximum bid/ask on BOX in KYAK will be $20.",
    "Fees and other news\nMarket Makers on BOX may quote KYAK up to $20 apart.",
    "Rule change\nOn BOX, LEAPS may now have $10 between bid and offer.",
    "BOX Equities and Options\nRelief of 2x today.",
    "CBOE circular\nThe OEPW changes on settlement days.",
    "C1 update\nThe acceptable price range changes for KYAK.",
    "MIAX Emerald Order Monitor\nThe maximum differential for KYAK is raised.",
    "New listing of KYAK\nKYAK lists on BOX on Monday. Its quotes may be $20 at first.",
    "Halt in KYAK\nKYAK resumes on MIAX Options at noon, with relief until the close.",
    "Fees for March\nBOX changes its rebates. Also, the quote width in KYAK is $20.",
    "Early close\nOn Friday NYSE Arca Options will double its quote parameters.",
    "NYSE Options relief\nMarkets: NYSE ARCA EQUITIES\nKYAK - $10.00 wide",
    "Relief\nMarkets: NYSE ARCA EQUITIES\nOptions on KYAK may be $10.00 wide.",
    "MIAX Pearl - MIAX Exchange Group\nAll options markets have 2x quote width relief.",
    "Relief\nMiami International Securities Exchange, LLC widens quotes in KYAK.",
    "Relief\nThe Exchange widens quotes in KYAK.",
    "Relief\nThe Options Exchange widens quotes in the Kayak Nasdaq-100 Fund to $10.",
    "Relief in Nasdaq 100 options\nThe Exchange widens quotes to $10.",
    "Relief\nKYAK, which is listed on Nasdaq PHLX too, may be $10 wide.",
    "Relief\nEmerald Kayaks (KYAK) and Pearl Inc (QRTX) may be $10 wide. Nasdaq is their home market.",
    "Alert\nLiquidity providers on MIAX Options may post markets up to $25.00 in KYAK.",
    "Update\nThe requirements of BOX Rule 8040 are waived in KYAK until Friday.",
    "NYSE Options\nKYAK has been removed from the quarterly list.",
    "Cboe Options\nThe opening price range in SPX is expanded.",
    "Cboe Options\nMarket order NBBO protection in VIX is 200% of the midpoint.",
    "BOX notice 2026-071\nKYAK has been added to Notice 2026-060 at $20.",
    "BOX\nThe B/A diff in KYAK is 20.",
    "BOX\nKYAK: 10.00\nThese are the new bid/ask values.",
    "BOX\nMarket makers may quote less tightly in KYAK today.",
    "Nasdaq ISE and BOX\nBoth widen quotes in KYAK.",
]
NO_WORK = [
    "Fees\nThe Apr 2026 invoice has a charge of $500 for each port on BOX.",
    "Visit\nBOX opens its floor to guests. If you received this message in error, please disregard it.",
    "New listing\nKayak Daily Bull 2X ETF (KYAK) Market Makers may ask BOX for an appointment.",
    "New strikes in KYAK\nMIAX Options adds $2.50 and $5 strikes. Market Makers should load them.",
    "Special dividend in KYAK\nThe dividend is $1.25. Open orders on MIAX Options will be canceled.",
    "Fees for March\nBOX raises the Market Maker rebate to $0.25, and the differential for Penny classes.",
    "Fees for March\nQuoting ports on NYSE Arca Options cost $500 a month.",
    "Capacity test\nCboe's feed needs double the bandwidth. Quotes are sent three times.",
    "Market-wide circuit breakers\nNYSE Arca Options tells its Market Makers of today's levels.",
    "A new product\nBOX has a wide range of tools with which Market Makers can quote at all times.",
    "Complex orders\nBOX accepts calendar spreads, and spread orders of up to 16 legs.",
    "Position limits\nCboe grants relief from the limit of 250,000 contracts.",
    "Notice of withdrawal of a proposed rule change\nCboe has withdrawn its notice.",
    "Application under the Act\nKayak Funds asks for exemptive relief.",
    'Ticker news\n<table width="100%"><tr><td style="width: 20px">KYAK joins the NYSE.',
    "Expirations\nKYAK series of 17 Apr and Apr 24 expire on BOX as usual.",
    "NYSE Arca Equities widens its auction collars\nThey are 10% today. NYSE Arca Options: 555-0100.",
    "MIAX Futures\nThe spread limit for wheat is doubled to $1.20.",
    "NYSE Arca Equities\nMarket makers' quote widths are doubled.",
    "NYSE Bonds\nQuotes may be wider today.",
    "Order Monitor\nMIAX Pearl Options raises the maximum differential to $20.\n\nAsk MIAX Regulation.",
    "Cboe C2 Options\nQuote widths are doubled.",
    "Cboe BZX Options and Cboe EDGX Options\nQuote widths are doubled.",
    "PHLX and ISE relief\nQuote widths in American Kayak (KYAK) are doubled.",
    "Relief\nMEMX will double its quote widths.",
    "Relief\nThe Zenith Options Exchange doubles its quote widths.",
    "Complex price collar\nOn MIAX Options it is $0.25 for all classes.",
    "Odd lots\nBOX shows them in the best bid and offer.",
    "Lunch\nIs anyone free on Friday?",
    "",
]


@pytest.mark.parametrize("text", MAY_BEAR)
def test_what_may_bear_on_a_width_is_never_passed_over(text):
    verdict = sort_text(text, ON_FILE)
    assert verdict.may_bear, verdict.reason


@pytest.mark.parametrize("text", NO_WORK)
def test_the_rest_raises_no_work(text):
    verdict = sort_text(text, ON_FILE)
    assert not verdict.may_bear, verdict.reason


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (f"Update\n{BODY}", "It speaks of widths (“bid/ask differential”), and names BOX."),
        ("Fees\nBOX lowers them.", "It is about fees, and says nothing of quote widths."),
        (
            "Nasdaq ISE\nKYAK is $10 wide.",
            "It speaks of widths (“$10 wide”), but names no exchange on file, only Nasdaq ISE.",
        ),
    ],
)
def test_the_reason_is_in_plain_words(text, reason):
    assert sort_text(text, ON_FILE).reason == reason


@pytest.mark.parametrize(
    ("code", "name", "written"),
    [
        ("AMEX", "NYSE Amex", "NYSE American Options"),
        ("XASE", "NYSE American", "Amex"),
        ("NYSEARCA", "", "NYSE Arca"),
        ("NYSE", "NYSE Options", "NYSE Arca Options"),
        ("EMLD", "MIAX Emerald, LLC", "MIAX EMERALD"),
        ("XMIO", "Miami International Securities Exchange", "MIAX Options"),
        ("BOX", "Boston Options Exchange", "BOX Announces"),
        ("ISE", "Nasdaq ISE", "all Nasdaq options markets"),
        ("NOM", "", "The Nasdaq Options Market"),
        ("NDQ", "Nasdaq Options", "NOM"),
        ("ZOX", "Zenith Options Exchange", "Zenith"),
        ("ZOX", "Zenith Options Exchange", "ZOX"),
    ],
)
def test_an_exchange_is_known_however_it_was_put_on_file(code, name, written):
    assert markets_named(f"MEMX Options\n{written} widens quotes.", {code: name}).codes == (code,)


@pytest.mark.parametrize(
    ("subject", "html", "may_bear"),
    [
        ("BOX Notice 2026-061", "<p>Read it <a href='https://exchange.example/61'>online</a>.", True),
        ("REGULATORY CIRCULAR RG26-004", "<p>It is at https://exchange.example/4", True),
        ("Changes for KYAK", "<img src='cid:notice'>", True),
        ("BOX quote relief", "<p>The figures are <a href='https://exchange.example/61'>here</a>.", True),
        ("Monthly volumes", "<p>Read them <a href='https://exchange.example/61'>here</a>.", False),
        ("BOX Notice 2026-062", "<p>New fees are <a href='https://exchange.example/62'>here</a>.", False),
        ("Nasdaq ISE Alert 2026-4", "<p>Read it <a href='https://exchange.example/4'>here</a>.", False),
        ("Update", "<p>Good morning.<p hidden>BOX doubles its quote widths.", True),
        ("Update", "<p>Good morning.<!-- BOX", True),
    ],
)
def test_a_mail_whose_news_may_be_out_of_sight_needs_a_clerk(subject, html, may_bear):
    assert sort_body(read_mail(bytes(message(None, html, subject))), ON_FILE).may_bear == may_bear


def pdf(text):
    file = io.BytesIO()
    canvas = Canvas(file)
    canvas.drawString(20, 700, text)
    canvas.save()
    return file.getvalue()


def xlsx(text):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as workbook:
        workbook.add_worksheet().write(0, 0, "Cover")
        workbook.add_worksheet().write(0, 0, text)
    return file.getvalue()


def xls(text):
    file = io.BytesIO()
    workbook = xlwt.Workbook()
    workbook.add_sheet("Sheet").write(0, 0, text)
    workbook.save(file)
    return file.getvalue()


def docx(text):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("word/document.xml", "".join(f"<w:t>{letter}</w:t>" for letter in text))
    return file.getvalue()


def verdict_on(content, subject="For your attention", text="See the attachment.", name="file"):
    mail = read_mail(bytes(attach(message(text, subject=subject), name, content)))
    return sort_attachment(mail.attachments[0], mail, ON_FILE)


@pytest.mark.parametrize(
    "make", [pdf, xlsx, xls, docx, str.encode, lambda text: f"<p>{text}".encode("utf-16")]
)
def test_an_attachment_is_sorted_by_its_own_words(make):
    assert verdict_on(make(BODY), subject="Fees for March").exchanges == ("BOX",)
    assert not verdict_on(make("BOX will close its office in the city for a week in August.")).may_bear


def test_a_bare_list_goes_by_its_mail():
    rows = b"KYAK,10\nQRTX,20\n"
    assert verdict_on(rows, "BOX quote relief").exchanges == ("BOX",)
    assert not verdict_on(rows, "Nasdaq ISE quote relief").may_bear
    assert not verdict_on(rows, "New listings").may_bear


@pytest.mark.parametrize(
    "content", [pdf(""), pdf(BODY)[:300], b"\x89PNG" + bytes(range(32)) * 9, b"PK\x03\x04cut"]
)
def test_an_attachment_that_cant_be_read_needs_a_clerk(content):
    verdict = verdict_on(content)
    assert verdict.may_bear
    assert verdict.reason.startswith("It can't be read")


def test_a_scan_goes_by_its_mail_and_its_name():
    scan = b"\x89PNG" + bytes(range(32)) * 9
    assert not verdict_on(scan, "Fees for March").may_bear
    assert not verdict_on(scan, "Nasdaq ISE notice").may_bear
    assert verdict_on(scan, "Fees for March", name="Quote-Width-Relief.png").may_bear


@pytest.mark.parametrize(("name", "may_bear"), [("notice.pdf", True), ("notice.txt", False)])
def test_an_archive_is_passed_over_only_if_all_of_it_was_read(name, may_bear):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("readme.txt", "Today's files for members")
        archive.writestr(name, "Some words")
    mail = read_mail(
        bytes(attach(message("See attached.", subject="BOX circular 12"), "a.zip", file.getvalue()))
    )
    assert sort_attachment(mail.attachments[0], mail, ON_FILE).may_bear is may_bear
