import pytest

from widthdesk.values.caching import quick_cache


def test_a_result_is_kept_until_the_cache_is_full_and_an_error_never():
    asked = []

    def parse(text):
        asked.append(text)
        return int(text)

    cached = quick_cache(parse, 2)
    assert [cached(text) for text in "121331"] == [1, 2, 1, 3, 3, 1]
    for _ in range(2):
        with pytest.raises(ValueError, match="'x'"):
            cached("x")
    assert "".join(asked) == "1231xx"
