"""Random tests with a short run for `make test` and a long one for `make test-all`."""

import inspect

import pytest
from hypothesis import given, settings


def short_and_long(name, *, short, long):
    """Parametrizes a test with the size of its run."""
    return pytest.mark.parametrize(name, [short, pytest.param(long, marks=pytest.mark.long)])


def given_examples(*, short, long, **strategies):
    """Hypothesis's `given`, run once with each number of examples. Other arguments are fixtures."""

    def decorate(check):
        fixtures = [name for name in inspect.signature(check).parameters if name not in strategies]

        @short_and_long("examples", short=short, long=long)
        @pytest.mark.usefixtures(*fixtures)
        def test(request, examples):
            run = settings(max_examples=examples)(given(**strategies)(check))
            run(**{name: request.getfixturevalue(name) for name in fixtures})

        return test

    return decorate
