"""What the circular routes read and answer."""

from collections.abc import Sequence
from typing import Any

from drf_spectacular.utils import OpenApiExample, extend_schema_field
from rest_framework import serializers as s

from circulars.corrections import correction_warnings
from circulars.models import Circular, Draft
from circulars.published import as_document
from circulars.review import Review
from circulars.teaching import is_teachable
from core.api.fields import Many, Text, Whole, YesNo, choice
from core.api.serializers import ExchangeFilter, Input, ListFilters, exchange_filter
from core.models.proposals import CANCELLED, REJECTED
from core.rulebooks import current_rulebook
from widthdesk.documents.compare.documents import compare_at_change_over
from widthdesk.documents.parts import CHAIN_NAMES, LIST_ACTIONS, ONLY_ROW, TABLE_NAMES
from widthdesk.documents.read import FIELDS, FORMAT_VERSION, parse_number
from widthdesk.documents.write import Data, document_to_data
from widthdesk.engine.list_comparison import CHANGE_KINDS, ListComparison
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.amounts.kinds import KINDS, RELIEF_KINDS, amount_schema
from widthdesk.values.exchanges import parse_exchange
from widthdesk.values.terms import ALL_PHASES, SERIES_WORDS
from widthdesk.values.text import parse_text

PUBLISHED, DRAFT = "published", "draft"
_ALWAYS_THERE: Data = {"replaces": "", "relief": [], "notes": []}


def circular_data(circular: Circular, book: Rulebook) -> Data:
    """A published circular as the API shows it."""
    return {
        "number": circular.number,
        "exchange": circular.exchange,
        "status": PUBLISHED,
        "version": circular.version,
        "recorded_at": book.on(circular.exchange).clock.iso(circular.recorded_at),
        **_ALWAYS_THERE,
        **document_to_data(as_document(circular)),
    }


def list_changes_data(comparisons: Sequence[ListComparison]) -> Data:
    """The field `list_changes`, or nothing for a document that changes no list."""
    found = []
    for comparison in comparisons:
        data: Data = {
            "exchanges": comparison.exchanges,
            "before": str(comparison.before_day),
            "after": str(comparison.after_day),
            "summary": comparison.summary,
            **{kind: [] for kind in CHANGE_KINDS},
            "overruled": comparison.overruled,
            "unchanged": comparison.unchanged,
        }
        for change in comparison.changes:
            data[change.kind].append(
                {"classes": change.symbols, "before": change.before, "after": change.after}
            )
        found.append(data)
    return {"list_changes": found} if found else {}


def draft_data(draft: Draft, review: Review | None = None) -> Data:
    """A draft as the API shows it. With a review, also its errors, warnings and changes."""
    data = {
        "number": draft.number,
        "exchange": draft.exchange,
        "status": DRAFT if draft.pending else draft.status,
        "version": draft.version,
        "corrects": draft.corrects,
        "url": draft.get_absolute_url(),
        **_ALWAYS_THERE,
        **{name: value for name, value in draft.data.items() if name not in ("number", "exchange")},
        "unread": [_passage_data(passage) for passage in draft.unread],
    }
    if review is None:
        return data
    changes = []
    if review.baseline and review.document:
        changes = compare_at_change_over(review.baseline, review.document)
    warnings = [*draft.remarks, *review.warnings()]
    if review.document and draft.corrects:
        slips = correction_warnings(review.document, current_rulebook(draft.exchange))
        warnings += [each.message for each in slips]
    return data | {
        "mistakes": review.mistakes,
        "warnings": warnings,
        "compared_with": review.baseline.number if review.baseline else None,
        "changes": [change.text for change in changes],
    }


def _passage_data(passage: Data) -> Data:
    data = {name: passage[name] for name in ("text", "reason", "line", "resolution")}
    return data | {
        "teachable": is_teachable(passage),
        "changes_nothing": passage.get("changes_nothing", False),
    }


Schema = dict[str, Any]
TEXT: Schema = {"type": "string"}
YES_NO: Schema = {"type": "boolean"}
WHOLE: Schema = {"type": "integer"}


def _object(**properties: Schema) -> Schema:
    return {"type": "object", "properties": properties}


def _list(items: Schema) -> Schema:
    return {"type": "array", "items": items}


def _choice(*choices: str) -> Schema:
    return {
        "type": "string",
        "pattern": f"^({'|'.join(choices)})$",
        "description": f"One of: {', '.join(choices)}.",
    }


def _field(schema: Schema, component: str | None = None, **options: Any) -> s.Field:
    """A JSON field with this schema, optional unless `required` is passed."""
    shaped = extend_schema_field(schema, component)(type("Shaped", (s.JSONField,), {}))
    return shaped(**{"required": False, **options})


# A draft's figures and dates are text as it was typed, and can be mistaken.
_CELL = amount_schema(KINDS, TEXT, strict=False)
_TERM = amount_schema(RELIEF_KINDS, TEXT, strict=False)
_PHASES = _list(_choice(*ALL_PHASES))
_COLUMN = _object(
    number=WHOLE,
    default=YES_NO,
    leaps=YES_NO,
    breaker=YES_NO,
    classes=_list({"oneOf": [TEXT, _object(symbol=TEXT, starts=TEXT, through=TEXT)]}),
    groups=_list(TEXT),
    starts=TEXT,
    rows={
        "type": "object",
        "description": f"By row: those of the table's `phases` for widths, {ONLY_ROW} for APR and OEPW.",
        "additionalProperties": _object(**_CELL, of=WHOLE),
    },
)
_TABLES = {
    "type": "object",
    "description": f"By kind: {', '.join(TABLE_NAMES)}.",
    "additionalProperties": _object(
        phases={
            "type": "object",
            "description": "By row. Default: A and B.",
            "additionalProperties": _PHASES,
        },
        columns=_list(_COLUMN),
        caveats=_list(TEXT),
    ),
}
_RELIEF = _list(
    _object(
        classes=_list(_object(symbol=TEXT, name=TEXT, dpm=TEXT)),
        all_classes=YES_NO,
        except_classes=_list(TEXT),
        exchanges=_list(TEXT),
        starts=TEXT,
        through=TEXT,
        terms=_list(
            _object(
                phases=_PHASES,
                series=_choice(*SERIES_WORDS),
                **_TERM,
                stacks=YES_NO,
                table=_choice(*TABLE_NAMES),
            )
        ),
        unstated=YES_NO,
        previous=TEXT,
        grant=WHOLE,
    )
)
_LIST_CHANGE = _list(_object(classes=_list(TEXT), before=TEXT, after=TEXT))
_LIST_CHANGES = _list(
    _object(
        exchanges=_list(TEXT),
        before=TEXT,
        after=TEXT,
        summary=TEXT,
        **dict.fromkeys(CHANGE_KINDS, _LIST_CHANGE),
        overruled=_list(TEXT),
        unchanged=WHOLE,
    )
)
_MONTHS = {"oneOf": [WHOLE, TEXT]}


def _text(description: str | None = None) -> s.CharField:
    return s.CharField(required=False, allow_blank=True, help_text=description)


# The circular format has one reader, `read_document`, for YAML, the editor and the API alike.
class CircularContentSerializer(Input):
    format = s.IntegerField(required=False, min_value=1, max_value=FORMAT_VERSION)
    exchange = _text("An exchange's code. Default: the URL's; else CBOE in format 1, or the desk's own.")
    number = s.CharField(allow_blank=True)
    chain = _field(_choice(*CHAIN_NAMES), required=True)
    subject = _text()
    issuer = _text()
    issued = _text("A date.")
    effective = _text("A date. If left out, the issue date; a full list then follows the running one.")
    through = _text("Its last day.")
    days = _field(_list(TEXT), help_text="It holds only on these dates, over the standing circular.")
    source = _text("The address of the original.")  # type: ignore[assignment]
    underlying_exception = _field(YES_NO, help_text="False if series in the money have no exception.")
    replaces = _text("A number, which need not be on file.")
    relief_requests_to = _text()
    relief_rule = _text()
    relief_assumption = _text()
    unlisted_relief_through = _text()
    leaps = _field(_object(months=_MONTHS, index_months=_MONTHS))
    tables = _field(_TABLES, "CircularTables", help_text="A notice has none.")
    relief = _field(_RELIEF, "CircularRelief")
    notes = _field(_list(TEXT))
    list = _field(_choice(*LIST_ACTIONS), help_text="What a notice does to the list. Without it, it adds.")
    exchanges = _field(_list(TEXT), help_text="The exchanges whose lists it changes. Default: its own.")
    removed = _field(_list(TEXT), help_text="The classes that leave the list.")
    keeps_wider = _field(YES_NO, help_text="True if wider relief that it replaces runs to its own end.")
    retracted = _field(YES_NO, help_text="True if the notice was published in error, and does nothing.")

    def to_internal_value(self, data: Data) -> Data:
        """Reads the request's own fields, and puts the circular's into `content` unread."""
        for name in FIELDS:
            self.fields.pop(name)
        return {
            **super().to_internal_value(data),
            "content": {name: data[name] for name in FIELDS if name in data},
        }


class CircularSerializer(CircularContentSerializer):
    status = _field(_choice(PUBLISHED, DRAFT, REJECTED, CANCELLED), required=True)
    version = s.IntegerField()
    list_changes = _field(
        _LIST_CHANGES,
        "ListChanges",
        help_text="What a list notice adds, raises, lowers and removes. A list of circulars leaves it out.",
    )
    recorded_at = s.DateTimeField(
        required=False, help_text="When it was published. The rest is for drafts only."
    )
    corrects = s.IntegerField(
        required=False, allow_null=True, help_text="The published version that it corrects."
    )
    url = s.CharField(required=False, help_text="The path of its review page.")
    unread = _field(
        _list(
            _object(
                text=TEXT, reason=TEXT, line=WHOLE, resolution=TEXT, teachable=YES_NO, changes_nothing=YES_NO
            )
        )
    )
    mistakes = _field({"type": "object", "additionalProperties": _list(TEXT)})
    warnings = _field(_list(TEXT))
    compared_with = s.CharField(required=False, allow_null=True)
    changes = _field(_list(TEXT))


class NewCircularSerializer(CircularContentSerializer):
    correction = YesNo(help_text="True to correct the published circular of this number.")
    corrects = Whole(required=False, help_text="The version that it was written from: 409 if stale.")


class CircularEditSerializer(CircularContentSerializer):
    version = Whole(required=False, help_text="The version edited: 409 if it is stale.")


class CircularResolutionSerializer(Input):
    version = Whole()
    passage = Whole(0, help_text="Its place in `unread`, from 0.")
    resolution = Text(lambda value: parse_text(value, 500), max_length=500)
    changes_nothing = YesNo(help_text="True to teach that, for a `teachable` one, once it is published.")


class NewNoticeSerializer(Input):
    grants = Many(Whole(), min_length=1, max_length=1000, help_text="The ids of approved relief.")
    number = Text(parse_number, required=False, max_length=40, help_text="Default: the next, like 2026-001.")
    subject = Text(required=False, max_length=200)
    exchange = Text(parse_exchange, required=False, help_text="Default: the URL's, or else the desk's own.")


class CircularFilters(ListFilters):
    exchange = exchange_filter(or_all=True)
    chain = choice(list(CHAIN_NAMES))
    status = choice([PUBLISHED, DRAFT], help_text="Only staff get drafts.")


class VersionFilters(ExchangeFilter):
    version = Whole(required=False, help_text="An earlier published version.")
    status = choice([PUBLISHED, DRAFT], help_text="`draft` picks a pending correction.")


NEW_CIRCULAR = OpenApiExample(
    "One column of flat widths",
    {
        "number": "DESK-1",
        "chain": "widths",
        "issued": "2030-01-02",
        "replaces": "DESK-0",
        "tables": {
            "width": {"columns": [{"default": True, "rows": {"A": {"width": "1"}, "B": {"width": "5"}}}]}
        },
    },
    request_only=True,
)
