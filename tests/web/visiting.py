"""The page through Flask's test client, as a browser with no script would use it."""

import io
import re
from html import unescape
from html.parser import HTMLParser
from types import SimpleNamespace

from validator.web.app import create_app
from validator.web.project import Project

HOME = "http://127.0.0.1:8750"
NO_WAIVERS = SimpleNamespace(of_copy=lambda name, content: None, unmatched=list)


class Visitor:
    def __init__(self, folder, **settings):
        self.folder = folder
        self.client = create_app(lambda: Project(folder, lambda: NO_WAIVERS, **settings), 8750).test_client()

    def get(self, path, **query):
        response = self.client.get(path, base_url=HOME, query_string=query or None, follow_redirects=True)
        return self._once_done(response)

    def post(self, path, data, **query):
        """`data` is a request's body, or a form's fields, among which a file is its name and its text."""
        if isinstance(data, dict):
            data = {
                k: (io.BytesIO(v[1].encode()), v[0]) if isinstance(v, tuple) else v for k, v in data.items()
            }
        response = self.client.post(
            path, base_url=HOME, headers={"Origin": HOME}, query_string=query or None, data=data
        )
        return self.get(response.location) if response.status_code == 303 else response

    def submit(self, screen, changes, path=None):
        """Sends the screen's last form as it stands, but for the changes."""
        return self.post(path or screen.request.full_path, fields_of(screen) | changes)

    def _once_done(self, response):
        is_running = response.mimetype == "text/html" and "<progress" in response.text
        return self.get(response.request.full_path) if is_running else response


class _Fields(HTMLParser):
    def __init__(self):
        super().__init__()
        self.values, self._name, self._wants_text = {}, None, False

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if tag == "form":
            self.values = {}
        elif tag in ("select", "textarea"):
            self._name, self._wants_text = attrs["name"], tag == "textarea"
        elif tag == "option" and "selected" in attrs:
            self.values[self._name], self._wants_text = attrs.get("value"), "value" not in attrs
        elif tag == "input" and (attrs.get("type") not in ("file", "checkbox") or "checked" in attrs):
            self.values[attrs["name"]] = attrs.get("value", "on")

    def handle_data(self, data):
        if self._wants_text:
            self.values[self._name], self._wants_text = data, False

    def handle_endtag(self, tag):
        self._wants_text = False


def fields_of(response):
    parser = _Fields()
    parser.feed(response.text)
    return parser.values


def text_of(response):
    return " ".join(unescape(re.sub("<[^>]*>", " ", response.text)).split())


def verdict(response):
    return re.search(r'id="verdict"><span class="outcome (\w+)', response.text)[1]


def subjects(response):
    return re.findall(r'<td class="subject"><b>(.*?)</b>', response.text)


def link(response, pattern):
    return unescape(re.search(rf'href="([^"]*{pattern}[^"]*)"', response.text)[1])
