"""Fills in the editor as a browser with no JavaScript would."""

from html.parser import HTMLParser


class Editor(HTMLParser):
    def __init__(self, client, address):
        super().__init__()
        self.client, self.address = client, address
        self._load(client.get(address))

    def _load(self, response):
        self.response, self.fields, self._open = response, {}, None
        self.feed(response.text)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "input" and (given.get("type") != "checkbox" or "checked" in given):
            unset = "on" if given.get("type") == "checkbox" else ""
            name, value = given["name"], given.get("value", unset).replace("\n", "")
            several = name.endswith((".phases", "exchanges", "others", "remove"))
            self.fields[name] = [*self.fields.get(name, []), value] if several else value
        elif tag in ("select", "textarea"):
            self._open = tag, given["name"]
        elif tag == "option" and ("selected" in given or self._open[1] not in self.fields):
            self.fields[self._open[1]] = given["value"]

    def handle_data(self, text):
        if self._open and self._open[0] == "textarea":
            self.fields[self._open[1]] = text.replace("\n", "\r\n")

    def handle_endtag(self, tag):
        if tag in ("select", "textarea"):
            self._open = None

    def press(self, button, typed=None):
        self._load(self.client.post(self.address, self.fields | (typed or {}) | {"button": button}))
        return self

    def mistake_at(self, field):
        return self.response.text.split(f'id="{field}-error">')[1].split("</p>")[0]
