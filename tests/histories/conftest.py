import pytest


@pytest.fixture
def staff(api, clerk, approver, second_approver):
    return api(clerk), api(approver), api(second_approver)
