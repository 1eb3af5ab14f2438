"""Works out a notice's exchanges, from those that its text names, those given and those on file.

A “venue” is an exchange's name as the notice writes it, which may match no code on file.
"""

import re
from collections.abc import Mapping

from widthdesk.importing.grammar import AND, one_line
from widthdesk.importing.notices.notice import VENUES_FOLLOW, Notice, Statement
from widthdesk.importing.slips import respell
from widthdesk.values.text import listed

_GENERIC = {"the", "options", "exchange", "exchanges", "market", "markets", "llc", "inc"}


def read_exchanges(notice: Notice) -> tuple[str, ...]:
    """The codes of the exchanges that the notice covers, its owner's first."""
    given = notice.given
    in_body = _venues_in_body(notice)
    _check_names(notice)
    _check_other_markets(notice, in_body)
    codes = {venue: _code(venue, notice) for venue in in_body or notice.venues}
    found = tuple(dict.fromkeys(code for code in codes.values() if code))
    if given.exchanges:
        others = [venue for venue, code in codes.items() if code not in given.exchanges]
        unnamed = [code for code in given.exchanges if code not in found]
        if others:
            notice.remark(
                f"It was entered for {listed(given.exchanges)}, as given. It names {listed(others)}."
            )
        elif codes and unnamed:
            notice.remark(f"It was entered for {listed(unnamed)} too, as given, though it doesn't name that.")
        return given.exchanges
    unknown = [venue for venue, code in codes.items() if not code]
    if found:
        notice.remark(f"It was entered for {listed(found)}, which it names.")
        if unknown:
            notice.remark(f"It also names {listed(unknown)}, which no exchange on file matches.")
        for venue, passage in notice.venues.items():
            if _code(venue, notice) not in ("", *found):
                notice.flag(passage, f"This names {venue}, but the relief doesn't. Check whose it is.")
    elif unknown:
        notice.flag_document(
            f"It names {listed(unknown)}, which no exchange on file matches, and was entered for "
            f"{given.default_exchange}. Add the exchange, and import it again with --exchange."
        )
    return found or (given.default_exchange,)


def place_grants(notice: Notice, grants: list[Statement], exchanges: tuple[str, ...]) -> None:
    """Sets the "exchanges" of each grant, removal or rollover to those where it holds."""
    in_body = _venues_in_body(notice)
    if in_body:
        general = [each for each in notice.general if _venues_of(each) and not each.is_title]
    else:
        general = [each for each in notice.general if _venues_of(each) and each.is_title]
    venue_lists = {_venues_of(each) for each in [*general, *grants]}
    groups = {venues: _identities(venues, notice) for venues in venue_lists if venues}
    differs_by_exchange = len(set(groups.values())) > 1
    all_groups: frozenset[str] = frozenset().union(*groups.values())
    general_covers_all = {groups[_venues_of(each)] for each in general} == {all_groups}
    named_anywhere = _identities((*notice.venues, *in_body), notice)
    for each in [*notice.general, *grants]:
        if each.facts.get("venues") == VENUES_FOLLOW:
            notice.flag(
                each.passage, "The exchanges that follow were not understood. Set them in the editor."
            )
    for grant in grants:
        if differs_by_exchange and not (_venues_of(grant) or general_covers_all):
            notice.flag_document(
                "Its relief differs by exchange, but some names none. Check each entry's own."
            )
        stated = grant if _venues_of(grant) or not general else general[0]
        own = groups.get(_venues_of(stated), frozenset())
        # Who grants relief may be an operator, which alone says nothing of where it holds.
        is_limited = own and (differs_by_exchange or "venues" in stated.facts)
        codes = []
        for code in exchanges:
            if code in own or not is_limited:
                codes.append(code)
            elif code in named_anywhere:
                notice.remark(f"Relief that is stated only for other exchanges was not entered for {code}.")
            elif notice.given.exchanges and (differs_by_exchange or _is_other(code, own, notice)):
                notice.flag_document(
                    f"Its relief is for exchanges by name, and none matches {code}. Check --exchange."
                )
            else:
                codes.append(code)
        grant.facts["exchanges"] = codes


def names_an_exchange(text: str, notice: Notice) -> bool:
    """Whether a text that has matched VENUES has the name of a known one."""
    names = re.split(AND, one_line(text).removeprefix("the "), flags=re.IGNORECASE)
    return any(name in notice.full_names or _code(name, notice) for name in names)


def _venues_of(statement: Statement) -> tuple[str, ...]:
    """The venues where a statement says that the relief holds, or else those that grant it."""
    return statement.facts.get("venues") or statement.facts.get("agents", ())


def _venues_in_body(notice: Notice) -> list[str]:
    """The venues that statements other than titles name, each once."""
    venues: list[str] = []
    for statement in [*notice.grants, *notice.removed, *notice.general]:
        if not statement.is_title:
            venues += _venues_of(statement)
    return list(dict.fromkeys(venues))


def _identities(names: tuple[str, ...], notice: Notice) -> frozenset[str]:
    """Each venue's code or, for one that is not on file, the distinctive words of its name."""
    return frozenset(_code(name, notice) or " ".join(name_words(_full_name(name, notice))) for name in names)


def _is_other(code: str, group: frozenset[str], notice: Notice) -> bool:
    """Whether the group has another exchange on file, or another of the same operator."""
    given = notice.given
    words = {word for name in group for word in name.split()}
    others_on_file = set(given.on_file) - set(given.exchanges)
    own_words = set(name_words(given.on_file.get(code, "")))
    return bool(group & others_on_file or words & own_words)


def _check_names(notice: Notice) -> None:
    """Flags and drops each venue that may be no exchange, since any capitalized words match the pattern.

    One is kept if its first word is in the name of a known exchange, of one that grants relief, or of one
    with a word like “Options”.
    """
    given = notice.given
    sure = {*given.exchanges, *given.on_file, *given.on_file.values()}
    sure |= {*notice.full_names, *notice.full_names.values()}
    for statement in [*notice.grants, *notice.removed, *notice.general]:
        sure.update(statement.facts.get("agents", ()))
    sure |= {venue for venue in notice.venues if _GENERIC & set(venue.lower().split())}
    words = {word for name in sure for word in name_words(name)}
    for venue in list(notice.venues):
        venue_words = name_words(venue)
        if (venue_words and venue_words[0] not in words) or _may_be_a_class(venue, notice):
            reason = f"“{venue}” was not understood. If it is an exchange, give its code with --exchange."
            notice.flag(notice.venues.pop(venue), reason)


def _may_be_a_class(venue: str, notice: Notice) -> bool:
    """Whether a name like “Acme Inc (ACME)” stands apart, with nothing to show that it is an exchange's."""
    if venue not in notice.full_names.values() or "options" in venue.lower() or _code(venue, notice):
        return False
    return all(_full_name(each, notice) != venue for each in _venues_in_body(notice))


def _check_other_markets(notice: Notice, in_body: list[str]) -> None:
    """Flags a tag such as “Acme Equities”, unless the body says outright that it is for options markets."""
    is_for_options = any("options" in venue.lower() for venue in in_body)
    for market, passage in notice.other_markets.items():
        if is_for_options:
            notice.remark(f"Its heading names {market}, but its text names {listed(in_body)}, which counts.")
        else:
            notice.flag(passage, f"{market} is no options market. Check whose relief this is.")


def name_words(name: str) -> tuple[str, ...]:
    """The distinctive words of a name, in lower case and each once."""
    words = re.findall(r"[a-z0-9]+", name.lower())
    return tuple(dict.fromkeys(word for word in words if word not in _GENERIC))


def _full_name(venue: str, notice: Notice) -> str:
    """The full name that the notice gives for a short one, or else the name itself."""
    return next(
        (full for short, full in notice.full_names.items() if name_words(short) == name_words(venue)), venue
    )


def _code(venue: str, notice: Notice) -> str:
    """The code of the exchange that matches any of the notice's names for a venue, or ""."""
    full = _full_name(venue, notice)
    short_names = [short for short, name in notice.full_names.items() if name == full]
    given = notice.given
    names = dict.fromkeys((*given.exchanges, given.default_exchange), "")
    names.update(given.on_file)
    for name in [full, *short_names]:
        code = match_exchange(name, names)
        if code:
            return code
    return ""


def match_exchange(venue: str, names: Mapping[str, str]) -> str:
    """The code of the one exchange that best matches a venue, or "". `names` has their names by code."""
    known = sorted({word for name in names.values() for word in name_words(name)})
    words = tuple(respell(word, known) for word in name_words(venue))
    ranked = [
        [code for code in names if "".join(words) == "".join(name_words(code))],
        [code for code, name in names.items() if words == name_words(name)],
        # An operator's name comes first and is shared by its exchanges, so only the last word can be a code.
        [code for code, name in names.items() if words[-1:] in (name_words(code), name_words(name))],
        [code for code, name in names.items() if len(words) > 1 and set(words) < set(name_words(name))],
        # Without the operator's name.
        [code for code, name in names.items() if words and words == name_words(name)[1:]],
    ]
    return next((codes[0] for codes in ranked if len(codes) == 1), "")
