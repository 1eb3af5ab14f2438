"""The form that drafts a notice from an exchange's list."""

from datetime import date
from typing import Any, NamedTuple

from django import forms
from django.db.models import Q

from circulars.actions.drafts import create_draft, edit_draft
from circulars.draft_changes import differences, last_writer
from circulars.list_drafts.edits import Edits, edited_list
from circulars.list_drafts.offers import Offer
from circulars.list_drafts.typed import Typed, parse_box, read_pasted
from circulars.models import Draft
from circulars.published import published_documents
from circulars.review import review_data
from core.edit_conflicts import EditConflict
from core.forms.base import DayField, Form, ParsedField, TextField
from core.models import User
from core.models.proposals import PENDING
from widthdesk.documents.carry_over import last_standing
from widthdesk.documents.parts import CHANGE, NOTICES, REPLACE, ROLL_OVER, WIDTHS
from widthdesk.documents.read import FORMAT_VERSION, parse_number
from widthdesk.documents.write import Data, document_to_data
from widthdesk.engine.list_comparison import Listed
from widthdesk.engine.lists_on_file import list_periods_of
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput, BadValue
from widthdesk.importing.result import Given
from widthdesk.values.clock import NEVER, ONE_DAY
from widthdesk.values.series import parse_symbol

# A row sends one field, and a tick only if it has one, so 10,000 classes stay within Django's limit.
WIDTH_BOX, REMOVE_BOX = "width.", "remove"
ANOTHER = "another"
_NOTHING_TO_PRINT = {
    CHANGE: "Nothing differs from the list. Give a new width, or remove a class.",
    REPLACE: "The list would be empty. Paste it, or add its classes.",
}


class GridRow(NamedTuple):
    """A class in the grid: what it has now, and what was typed for it."""

    symbol: str
    name: str
    now: str
    typed: str
    removed: bool
    error: str


def _sheet_field(label: str, help_text: str) -> forms.CharField:
    widget = forms.Textarea({"rows": 4, "spellcheck": "false"})
    return forms.CharField(label=label, help_text=help_text, required=False, strip=False, widget=widget)


class ListDayForm(Form):
    """The day whose list is shown."""

    at = DayField(label="Day", required=False)


class ListDraftForm(Form):
    """The notice's heading and two boxes for sheets. The grid is read from the data, and has no fields."""

    number = ParsedField(parse_number, max_length=40)
    effective = DayField(label="First day")
    through = DayField(label="Last day", after="effective")
    issued = DayField()
    subject = TextField(required=False)
    others = forms.MultipleChoiceField(label="Also for", required=False, widget=forms.CheckboxSelectMultiple)
    add = _sheet_field("Add or change classes", "A symbol and its width on each line, like IBM 20.")
    sheet = _sheet_field(
        "Paste the whole list",
        "Copied from a spreadsheet. Classes that it leaves out are removed. Its dates are not used.",
    )

    def __init__(
        self, *args: Any, book: Rulebook, action: str, offer: Offer, others: list[str], **options: Any
    ) -> None:
        super().__init__(*args, **options)
        self.book = book
        self.action = action
        self.offer = offer
        self.row_errors: dict[str, str] = {}
        # With a pending draft that this one may be meant to replace.
        self.conflict: EditConflict | None = None
        self.fields["others"].choices = [(code, code) for code in others]  # type: ignore[attr-defined]
        if action == CHANGE:
            self.fields["through"].required = False
            self.fields["through"].help_text = "Empty for the list's."

    def grid(self, listed: dict[str, Listed]) -> list[GridRow]:
        """A row for each class on the list, and for any that was typed for and has since left it."""
        boxes, ticked = self._boxes(), self._ticked()
        rows = []
        for symbol in sorted({*listed, *boxes, *ticked}):
            row = GridRow(
                symbol=symbol,
                name=self.book.class_on(symbol, self.offer.list_day).name,
                now=listed[symbol].words if symbol in listed else "not on the list",
                typed=boxes.get(symbol, ""),
                removed=symbol in ticked,
                error=self.row_errors.get(symbol, ""),
            )
            rows.append(row)
        return rows

    def save_as(self, user: User) -> Draft | None:
        """Files the draft. The same form again gives the same draft. Raises BadInput or Conflict.

        Gives None, and sets `conflict`, if the clerk has to say whether it replaces a pending draft.
        """
        data = self._notice()
        rivals = self._rivals(data)
        for draft in rivals:
            if draft.data | {"number": data["number"]} == data:
                return draft
        choice = self.data.get("keep_mine")
        for draft in rivals:
            if choice == f"{draft.pk}.{draft.version}":
                return edit_draft(user, draft.pk, data | {"number": draft.number}, draft.version)
        if rivals and choice != ANOTHER:
            self.conflict = _conflict_with(rivals[0], data)
            self.status = 409
            return None
        try:
            return create_draft(user, data)
        except BadInput:
            # The first half of a double click may have got there in the meantime.
            for draft in self._rivals(data):
                if draft.data == data:
                    return draft
            raise

    def _rivals(self, data: Data) -> list[Draft]:
        """The drafts written here that await a decision, of this kind and first day or number."""
        drafts = Draft.objects.filter(exchange=data["exchange"], status=PENDING, corrects=None, source="")
        alike = Q(data__effective=data["effective"]) | Q(number=data["number"])
        return list(drafts.filter(alike, data__list=self.action).order_by("-pk"))

    def _notice(self) -> Data:
        """The notice's data, checked and tidied. Raises BadInput."""
        values = self.cleaned_data
        codes = [self.book.exchange.code, *values["others"]]
        books = [self.book.on(code) for code in codes]
        content = edited_list(self.action, self._edits(), books, self._list_day())
        if self.action in _NOTHING_TO_PRINT and not (content["relief"] or content["removed"]):
            raise BadInput({"relief": [_NOTHING_TO_PRINT[self.action]]})
        standing = last_standing(published_documents(codes[0]), WIDTHS)
        data = {
            "format": FORMAT_VERSION,
            "chain": NOTICES,
            "list": self.action,
            "exchange": codes[0],
            "exchanges": codes,
            "relief_rule": standing.relief_rule if standing else "",
            **{
                name: str(values[name] or "")
                for name in ("number", "subject", "issued", "effective", "through")
            },
            **content,
        }
        return document_to_data(review_data(data).valid_document())

    def _list_day(self) -> date:
        """The day whose list the notice changes. It follows the first day, which may have been edited."""
        effective = self.cleaned_data["effective"]
        if self.action == CHANGE:
            return effective
        if self.action == ROLL_OVER:
            periods = list_periods_of(self.book, NEVER)
            period = periods.on(effective - ONE_DAY)
            if period is None:
                raise BadInput(
                    {"effective": ["There is no list before this day to roll over. Give a later one."]}
                )
            return min(effective - ONE_DAY, periods.last_trading_day(period))
        return self.offer.list_day

    def _edits(self) -> Edits:
        """What the grid and the two boxes say. Raises BadInput, with every error of all three."""
        errors: dict[str, list[str]] = {}
        pasted = {}
        for name in ("sheet", "add"):
            try:
                pasted[name] = self._pasted(name)
            except BadInput as bad:
                errors[name] = bad.messages
            except BadValue as error:
                errors[name] = [str(error)]
        edits = Edits(sheet=pasted.get("sheet") or None, typed=pasted.get("add", {}), removed=self._ticked())
        for symbol, text in self._boxes().items():
            try:
                typed = parse_box(text)
            except BadValue as error:
                self.row_errors[symbol] = str(error)
                continue
            if edits.typed.setdefault(symbol, typed).amount != typed.amount:
                self.row_errors[symbol] = "It has another width under “Add or change classes”. Keep one."
        for symbol in edits.removed.intersection(edits.typed):
            self.row_errors[symbol] = "It is both removed and given a width. Keep one of the two."
        if self.row_errors:
            errors["grid"] = [f"Rows of the grid with a mistake: {len(self.row_errors):,}."]
        if errors:
            raise BadInput(errors)
        return edits

    def _pasted(self, name: str) -> dict[str, Typed]:
        """The classes in one of the two boxes. A root stands for its class."""
        values = self.cleaned_data
        if not values[name].strip():
            return {}
        code = self.book.exchange.code
        on_file = {each.code: each.name for each in self.book.exchanges}
        given = Given((code,), values["number"], values["issued"], default_exchange=code, on_file=on_file)
        found: dict[str, Typed] = {}
        for symbol, typed in read_pasted(values[name], given).items():
            owner = self.book.class_on(symbol, values["effective"]).symbol
            first = found.setdefault(owner, typed)
            if (first.amount, first.terms) != (typed.amount, typed.terms):
                raise BadValue(f"{symbol} and another row are both the class {owner}, and differ. Keep one.")
        return found

    def _boxes(self) -> dict[str, str]:
        """The text of each of the grid's boxes that has any, by symbol."""
        boxes = {}
        for name, text in self.data.items():
            symbol = name.removeprefix(WIDTH_BOX)
            if name.startswith(WIDTH_BOX) and text.strip() and _is_symbol(symbol):
                boxes[symbol] = text.strip()
        return boxes

    def _ticked(self) -> set[str]:
        ticked = forms.MultipleHiddenInput().value_from_datadict(self.data, self.files, REMOVE_BOX)
        return {symbol for symbol in ticked or () if _is_symbol(symbol)}


def _conflict_with(rival: Draft, data: Data) -> EditConflict:
    return EditConflict(
        happened=f"{rival}, by {last_writer(rival)}, is pending with the same first day or number.",
        theirs=[],
        mine=differences(rival.data, data | {"number": rival.number}),
        current=f"{rival.pk}.{rival.version}",
        url=rival.get_absolute_url(),
    )


def _is_symbol(text: str) -> bool:
    try:
        return parse_symbol(text) == text
    except BadValue:
        return False
