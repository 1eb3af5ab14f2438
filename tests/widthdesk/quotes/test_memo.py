import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from widthdesk.quotes.cells import memo
from widthdesk.quotes.cells.columns import distinct

TEXTS = st.sampled_from([None, "", " ", "1.5", "1.50", "é", "SPX   130216C01500000", "SPX   130216C01500001"])


@settings(max_examples=60)
@given(st.lists(st.lists(TEXTS, max_size=8), max_size=6), st.sampled_from([1, 2, 64]), st.integers(0, 8))
def test_each_row_gets_its_own_texts_answer_however_hashes_clash(batches, slots, limit):
    in_brackets = memo.Memo(lambda texts: pl.DataFrame({"answer": "[" + texts + "]"}), limit)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(memo, "_SLOTS", slots)
        for texts in batches:
            answers = in_brackets(pl.Series(texts, dtype=pl.String))["answer"]
            assert answers.to_list() == [None if text is None else f"[{text}]" for text in texts]


@settings(max_examples=60)
@given(st.lists(st.integers(-5, 5), min_size=1) | st.lists(st.integers(-(2**50), 2**50), min_size=1))
def test_distinct_numbers_near_and_far_apart(numbers):
    values, places = distinct(pl.Series(numbers))
    assert values.to_list() == sorted(set(numbers))
    assert values[places].to_list() == numbers
