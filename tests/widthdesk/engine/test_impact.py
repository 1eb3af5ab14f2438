from datetime import date

from django.utils import timezone

from core.rulebooks import current_rulebook
from relief.actions import withdraw
from tests.circulars.samples import bundled_data, successor_data
from tests.relief.support import grant, times
from tests.support import moment
from widthdesk.documents.read import read_document
from widthdesk.engine.draft_impact import draft_impact
from widthdesk.engine.facts import Facts, OptionClass
from widthdesk.replay.log import ChangeLog
from widthdesk.replay.proposals import circular_facts
from widthdesk.values.clock import ALWAYS

ROW_A = "Opening rotation and open outcry"


def impact(data, book=None):
    book = book or current_rulebook()
    document, now = read_document(data), timezone.now()
    return draft_impact(book, document, circular_facts(book, ChangeLog(), document, now), now)


def unchanged_successor():
    data = successor_data()
    data["tables"] = bundled_data("RG13-018")["tables"]
    return data, data["tables"]["width"]["columns"]


def test_a_changed_tier_reaches_the_classes_that_use_it_and_no_others(db):
    indexes, others = impact(successor_data()).table_changes
    assert indexes.listed == ["NDX", "RUT", "SPX", "SPXPM"]
    assert indexes.lines == ((ROW_A, "for bids under $2, $1.00 widens to $1.20"),)
    assert others.unlisted_too
    assert "IBM" in others.listed
    assert "UVXY" not in others.listed
    assert others.lines[0] == (f"{ROW_A}, near term", "for bids under $2, $0.50 widens to $0.60")


def test_a_class_with_a_later_date_is_listed_from_that_date(db):
    data, columns = unchanged_successor()
    columns[1]["classes"].append({"symbol": "IBM", "starts": "2014-03-03"})
    (change,) = impact(data).table_changes
    assert (change.day, change.listed) == (date(2014, 3, 3), ["IBM"])


def test_a_changed_breaker_column_spares_the_indexes(db):
    data, columns = unchanged_successor()
    columns[3]["rows"]["A"]["multiple"] = "4"
    (change,) = impact(data).table_changes
    assert change.lines == ((f"{ROW_A}, during a breaker", "3x becomes 4x"),)
    assert "SPX" not in change.listed


def test_a_change_of_bands_is_listed_too(db):
    data = bundled_data("RG12-095") | {"number": "OPS-1", "replaces": "RG12-095", "issued": "2014-01-06"}
    data["tables"]["oepw"]["columns"][0]["classes"].remove("RUT")
    (change,) = impact(data).table_changes
    assert (change.listed, change.lines[0][0]) == (["RUT"], "OEPW")


def test_live_grants_are_overtaken_wholly_in_part_or_not_at_all(clerk, approver):
    grant(clerk, approver, starts="2013-12-02", classes=["IBM", "AAPL"])
    grant(clerk, approver, starts="2013-12-02", classes=["GOOG"], terms=times(3))
    grant(clerk, approver, starts="2013-12-02", classes=["SPY"], through="2014-01-03")
    data, columns = unchanged_successor()
    columns[0]["rows"]["A"]["tiers"][0]["width"] = "1.25"
    columns.append({"classes": ["AAPL"], "rows": {"A": {"width": "50"}, "B": {"width": "50"}}})
    outcomes = [(row.listed, row.outcome) for row in impact(data).grants]
    assert outcomes == [(["AAPL"], "overtaken"), (["IBM"], "partly"), (["GOOG"], "goes_on")]


def test_a_correction_that_drops_relief_voids_its_grant(db):
    (row,) = impact(bundled_data("RG13-018") | {"relief": []}).grants
    assert (row.listed, row.outcome) == (["KYAK"], "voided")


def test_a_grant_for_all_classes_is_listed_by_class_and_not_by_root(clerk, approver):
    grant(clerk, approver, classes=[], all_classes=True)
    listed = {symbol for row in impact(successor_data()).grants for symbol in row.listed}
    assert listed & {"SPX", "SPXW", "SPXQ"} == {"SPX"}


def test_a_class_that_is_withdrawn_before_the_table_changes_is_not_overtaken(clerk, approver):
    relief = grant(clerk, approver, starts="2013-12-02", classes=["IBM", "AAPL"])
    withdraw(approver, relief.pk, "Calm again", classes=["AAPL"], at="2040-04-02 09:00")
    data, columns = unchanged_successor()
    wide = {"A": {"width": "50"}, "B": {"width": "50"}}
    columns.append({"groups": ["Banks"], "starts": "2040-05-01", "rows": wide})
    in_banks = [OptionClass(symbol, ALWAYS, group="Banks") for symbol in ("IBM", "AAPL")]
    book = current_rulebook().extended(Facts(classes=in_banks))
    outcomes = [(row.listed, row.outcome) for row in impact(data, book).grants]
    assert outcomes == [(["IBM"], "overtaken"), (["AAPL"], "goes_on")]


def test_overlapping_grants_of_one_draft_give_one_row_for_each_stretch(db):
    data, _ = unchanged_successor()
    data["relief"] = [
        {"classes": ["IBM"], "terms": times(2), "starts": "2014-02-03", "through": "2014-02-14"},
        {"classes": ["IBM"], "terms": times(2), "starts": "2014-02-10", "through": "2014-02-21"},
    ]
    (change,) = impact(data).relief_changes
    assert (change.starts_at, change.ends_at) == (moment("2014-02-03 00:00"), moment("2014-02-22 00:00"))
