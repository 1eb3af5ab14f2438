import pytest

from circulars.review import review_data
from tests.circulars.samples import successor_data

pytestmark = pytest.mark.django_db


def warnings_with(*classes):
    data = successor_data()
    data["tables"]["width"]["columns"][1]["classes"] = ["NDX"]
    data["tables"]["width"]["columns"][2]["classes"] = list(classes)
    return [warning for warning in review_data(data).warnings() if "default column" in warning]


def test_a_named_class_that_waits_in_the_default_column_for_its_move_is_warned_of():
    (warning,) = warnings_with({"symbol": "RUT", "starts": "2014-02-03"})
    assert warning.startswith("RUT falls to the default column until February 3, 2014, though RG13-018")


def test_a_class_that_was_ordinary_or_is_named_meanwhile_is_not_warned_of():
    assert warnings_with({"symbol": "IBM", "starts": "2014-02-03"}) == []
    meanwhile = {"symbol": "RUT", "through": "2014-02-02"}
    assert warnings_with(meanwhile, {"symbol": "RUT", "starts": "2014-02-03"}) == []
