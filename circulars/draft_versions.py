"""A draft's versions. An approval names a number and a version, so no two texts may ever share both."""

from circulars.models import DraftedNumber
from circulars.published import published_version
from core.exchanges import qualified_number


def claim_version(exchange: str, number: str, least: int) -> int:
    """Takes a version, from `least` up, that no draft or circular of this number has had."""
    key = qualified_number(exchange, number)
    drafted, _ = DraftedNumber.objects.get_or_create(number=key, defaults={"version": 0})
    published = published_version(exchange, number) or 0
    drafted.version = max(least, drafted.version + 1, published + 1)
    drafted.save()
    return drafted.version
