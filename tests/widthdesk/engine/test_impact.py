from datetime import date

from django.utils import timezone

from core.rulebooks import current_rulebook
from tests.circulars.samples import bundled_data, successor_data
from tests.relief.support import grant, times
from widthdesk.documents.read import read_document
from widthdesk.engine.impact import draft_impact
from widthdesk.engine.proposals import circular_facts

ROW_A = "Opening rotation and open outcry"


def impact(data):
    book, document, now = current_rulebook(), read_document(data), timezone.now()
    return draft_impact(book, document, circular_facts(book, document, now), now)


def unchanged_successor():
    data = successor_data()
    data["tables"] = bundled_data("RG13-018")["tables"]
    return data, data["tables"]["width"]["columns"]


def test_a_changed_tier_reaches_the_classes_that_use_it_and_no_others(db):
    indexes, others = impact(successor_data())["changes"]
    assert indexes.listed == ["NDX", "RUT", "SPX", "SPXPM"]
    assert indexes.lines == ((ROW_A, "for bids under $2, $1.00 widens to $1.20"),)
    assert others.unlisted_too
    assert "IBM" in others.listed
    assert "UVXY" not in others.listed
    assert others.lines[0] == (f"{ROW_A}, near term", "for bids under $2, $0.50 widens to $0.60")


def test_a_class_with_a_later_date_is_listed_from_that_date(db):
    data, columns = unchanged_successor()
    columns[1]["classes"].append({"symbol": "IBM", "starts": "2014-03-03"})
    (change,) = impact(data)["changes"]
    assert (change.day, change.listed) == (date(2014, 3, 3), ["IBM"])


def test_a_changed_breaker_column_spares_the_indexes(db):
    data, columns = unchanged_successor()
    columns[3]["rows"]["A"]["multiple"] = "4"
    (change,) = impact(data)["changes"]
    assert change.lines == ((f"{ROW_A}, during a breaker", "3x becomes 4x"),)
    assert "SPX" not in change.listed


def test_a_change_of_bands_is_listed_too(db):
    data = bundled_data("RG12-095") | {"number": "OPS-1", "replaces": "RG12-095", "issued": "2014-01-06"}
    data["tables"]["oepw"]["columns"][0]["classes"].remove("RUT")
    (change,) = impact(data)["changes"]
    assert (change.listed, change.lines[0][0]) == (["RUT"], "OEPW")


def test_live_grants_are_overtaken_wholly_in_part_or_not_at_all(clerk, approver):
    grant(clerk, approver, starts="2013-12-02", classes=["IBM", "AAPL"])
    grant(clerk, approver, starts="2013-12-02", classes=["GOOG"], terms=times(3))
    grant(clerk, approver, starts="2013-12-02", classes=["SPY"], through="2014-01-03")
    data, columns = unchanged_successor()
    columns[0]["rows"]["A"]["tiers"][0]["width"] = "1.25"
    columns.append({"classes": ["AAPL"], "rows": {"A": {"width": "50"}, "B": {"width": "50"}}})
    fates = [(fate.listed, fate.outcome) for fate in impact(data)["fates"]]
    assert fates == [(["AAPL"], "overtaken"), (["IBM"], "partly"), (["GOOG"], "goes_on")]


def test_a_correction_that_drops_relief_voids_its_grant(db):
    (fate,) = impact(bundled_data("RG13-018") | {"relief": []})["fates"]
    assert (fate.listed, fate.outcome) == (["KYAK"], "voided")


def test_a_grant_for_all_classes_is_listed_by_class_and_not_by_root(clerk, approver):
    grant(clerk, approver, classes=[], all_classes=True)
    listed = {symbol for fate in impact(successor_data())["fates"] for symbol in fate.listed}
    assert listed & {"SPX", "SPXW", "SPXQ"} == {"SPX"}
