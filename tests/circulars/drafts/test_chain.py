import pytest

from tests.circulars.samples import NUMBERS, bundled, successor_data
from widthdesk.documents.chain import chain_mistakes
from widthdesk.documents.read import read_document

PUBLISHED = {number: bundled(number) for number in NUMBERS}


def mistakes(published=PUBLISHED, **fields):
    return list(chain_mistakes(read_document(successor_data(**fields)), published))


@pytest.mark.parametrize("number", NUMBERS)
def test_each_bundled_circular_fits_as_its_own_correction(number):
    assert list(chain_mistakes(PUBLISHED[number], PUBLISHED)) == []


@pytest.mark.parametrize(
    "fields",
    [
        {},
        {"effective": "2013-06-03"},
        {"replaces": "RG13-099"},
        {"number": "RG11-007", "replaces": "RG09-145", "issued": "2011-01-14"},
        {"number": "RG11-007", "replaces": "RG10-100", "issued": "2011-01-14"},
        {"number": "RG10-100", "replaces": "RG09-145", "issued": "2010-09-01"},
        {"number": "RG09-127", "replaces": "", "issued": "2009-11-02"},
    ],
    ids=str,
)
def test_a_successor_or_a_missing_link_fits(fields):
    assert mistakes(**fields) == []


@pytest.mark.parametrize(
    ("fields", "field", "message"),
    [
        ({"replaces": "RG12-102"}, "replaces", "RG13-018 already replaces RG12-102"),
        ({"replaces": "RG11-007"}, "replaces", "RG11-035 already replaces RG11-007"),
        ({"replaces": "RG12-095"}, "replaces", "in the chain “APR and OEPW”"),
        ({"replaces": ""}, "replaces", "This is required"),
        ({"number": "RG12-095"}, "number", "in the chain “APR and OEPW”"),
        ({"number": "RG12-046"}, "number", "of the other chain"),
        ({"number": "RG11-007"}, "replaces", "RG13-018 comes after RG11-007"),
        ({"issued": "2013-01-29", "effective": "2014-01-06"}, "issued", "can't be issued first"),
        ({"effective": "2013-01-30"}, "effective", "has to take effect first"),
        (
            {"number": "RG11-007", "replaces": "RG09-145", "issued": "2011-01-14", "effective": "2011-03-01"},
            "effective",
            "has to take effect first",
        ),
        (
            {"number": "RG11-007", "replaces": "RG09-100", "issued": "2009-01-14"},
            "effective",
            "take effect first",
        ),
        ({"replaces": "RG09-145"}, "effective", "has to take effect first"),
        ({"replaces": "RG12-001", "issued": "2012-01-06"}, "effective", "RG12-102 replaces it directly"),
        ({"replaces": "RG12-001", "issued": "2013-01-30"}, "effective", "same day"),
    ],
    ids=str,
)
def test_a_circular_that_does_not_fit_is_told_at_its_field(fields, field, message):
    ((found_field, found_message),) = mistakes(**fields)
    assert found_field == field
    assert message in found_message


def test_a_circular_that_is_not_yet_in_force_can_be_overtaken():
    published = PUBLISHED | {"RG14-001": read_document(successor_data(effective="2014-06-02"))}
    assert mistakes(published, number="RG14-002", replaces="RG14-001", issued="2014-02-03") == []
