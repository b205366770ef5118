"""The console without Chromium: its pages as text, and its forms as a browser would send them."""

import re
import secrets
from html import unescape
from html.parser import HTMLParser

from fastapi.testclient import TestClient


class Browser:
    def __init__(self, api, key=None, address="https://pool.test", language="en"):
        headers = {"Accept-Language": language}
        self.http = TestClient(api.http.app, address, follow_redirects=False, headers=headers)
        self.csrf = self._token("/console/sign-in")
        if key:
            self.answer = self.post("/console/sign-in", key=key)
            self.csrf = self._token("/console/upload")

    def _token(self, path):
        return re.search(r'name="csrf" value="(\w+)"', self.http.get(path).text)[1]

    def post(self, path, headers=None, **fields):
        return self.http.post(path, data={"csrf": self.csrf} | fields, headers=headers)

    def open(self, path):
        return self._shown(self.http.get(path, follow_redirects=True))

    def press(self, label, changes=(), **more):
        """Send the form with this button as the page has it, but for changes. None unticks."""
        action, fields, own = next(
            (form["action"], form["fields"], button)
            for form in _Forms(self.html).forms
            for button in form["buttons"]
            if label in (button["text"].strip(), button.get("aria-label"))
        )
        fields |= {"nonce": secrets.token_hex(4)} | dict(changes) | more
        fields |= {own["name"]: own["value"]} if "name" in own else {}
        sent = {name: str(value) for name, value in fields.items() if value is not None}
        action = own.get("formaction", action)
        return self._shown(self.http.post(action, data=sent, follow_redirects=True))

    def _shown(self, answer):
        assert answer.status_code < 500
        self.status, self.html, self.url = answer.status_code, answer.text, answer.url
        main = re.sub(
            r'<p id="offline".*?</p>', "", answer.text.partition("<main")[2].partition(">")[2]
        )
        return " ".join(unescape(re.sub(r"<[^>]+>", " ", main)).split())


class _Forms(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.forms, self._open = [], None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        own = dict(attributes)
        if tag == "form":
            self.forms.append({"action": own["action"], "fields": {}, "buttons": []})
        elif not self.forms:
            return
        fields = self.forms[-1]["fields"]
        if tag == "input" and (own.get("type") != "checkbox" or "checked" in own):
            fields[own["name"]] = own.get("value", "on" * ("checked" in own))
        elif tag in ("select", "textarea", "button"):
            self._open = own | {"tag": tag, "text": ""}
        elif (
            tag == "option"
            and self._open
            and ("selected" in own or self._open["name"] not in fields)
        ):
            fields[self._open["name"]] = own.get("value", "")

    def handle_data(self, data):
        if self._open:
            self._open["text"] += data

    def handle_endtag(self, tag):
        if self._open and tag == self._open["tag"]:
            if tag == "button":
                self.forms[-1]["buttons"].append(self._open)
            elif tag == "textarea":
                text = re.sub(r"\r?\n", "\r\n", self._open["text"])
                self.forms[-1]["fields"][self._open["name"]] = text
            self._open = None


def browser_of(api, role=None, party=None, **options):
    return Browser(api, api.for_party(role, party).key if role else api.key, **options)
