"""Reads a page's forms as a browser with no JavaScript would."""

from collections import defaultdict
from dataclasses import dataclass, field
from html.parser import HTMLParser


@dataclass
class PageForm:
    attributes: dict = field(default_factory=dict)
    # The attributes of each control, with its `tag`, and whether it is in a date box.
    controls: list = field(default_factory=list)

    @property
    def is_posted(self):
        return self.attributes.get("method") == "post"

    @property
    def buttons(self):
        buttons = [each for each in self.controls if each.get("type") == "submit"]
        return [each for each in buttons if "disabled" not in each and "aria-hidden" not in each]

    @property
    def fields(self):
        return [
            each for each in self.controls if "name" in each and each.get("type") not in ("submit", "button")
        ]

    def data(self, typed):
        """What it sends with its fields filled in from `typed`, and its required boxes ticked."""
        data = defaultdict(list)
        for each in self.fields:
            if each.get("type") in ("checkbox", "radio"):
                if "checked" in each or "required" in each or typed.get(each["name"]) is True:
                    data[each["name"]].append(each.get("value", "on"))
            elif each.get("type") != "file":
                data[each["name"]].append(each.get("value") or "")
        names = {each["name"] for each in self.fields}
        return data | {name: value for name, value in typed.items() if name in names and value is not True}


class _Reader(HTMLParser):
    def __init__(self):
        super().__init__()
        self.forms = defaultdict(PageForm)
        self.form_id = self.open_control = None
        self.in_date_box = False

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "form":
            self.form_id = given.get("id", len(self.forms))
            self.forms[self.form_id].attributes = given
        elif tag in ("input", "button", "select", "textarea"):
            control = {"tag": tag, "in_date_box": self.in_date_box, **given}
            control.setdefault("type", {"button": "submit", "input": "text"}.get(tag, tag))
            self.forms[given.get("form", self.form_id)].controls.append(control)
            self.open_control = control
        elif tag == "option" and ("selected" in given or "value" not in self.open_control):
            self.open_control["value"] = given.get("value", "")
        self.in_date_box = "picked" in (given.get("class") or "").split()

    def handle_data(self, text):
        if self.open_control and self.open_control["tag"] == "textarea":
            self.open_control["value"] = text.removeprefix("\n")

    def handle_endtag(self, tag):
        if tag == "form":
            self.form_id = None
        elif tag == "textarea":
            self.open_control = None


def forms_in(html):
    reader = _Reader()
    reader.feed(html)
    return list(reader.forms.values())
