import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from registration.rules.lookup import in_force
from toe.market.quantities import MISSING

small = st.integers(0, 3)
facts = st.lists(st.tuples(small, small, st.integers(1, 9), st.one_of(st.none(), st.integers(0, 5))), max_size=12)


@given(facts, st.lists(st.tuples(small, small, st.integers(0, 15)), min_size=1, max_size=30))
def test_a_fact_is_found_exactly_when_one_covers_the_day(rows, questions):
    rows = [(a, b, first, MISSING if length is None else first + length) for a, b, first, length in rows]
    table = dict(zip(("a", "b", "first_day", "last_day"), np.array(rows, np.int64).reshape(-1, 4).T, strict=True))
    a, b, days = np.array(questions).T
    for (*key, day), found in zip(questions, in_force(table, {"a": a, "b": b}, days).rows, strict=True):
        covering = [
            index
            for index, (*its_key, first, last) in enumerate(rows)
            if its_key == key and first <= day and (last == MISSING or day <= last)
        ]
        assert found in (covering or [-1])
