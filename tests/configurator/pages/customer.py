"""A customer whose browser runs no scripts."""

import re
from html import unescape
from urllib.parse import urlsplit


class Customer:
    def __init__(self, client, url):
        self.client, self.path = client, urlsplit(url).path
        self.page = client.get(url)

    def do(self, action, **more):
        query = self.hidden_fields | {"do": action} | more
        self.page = self.client.get(self.path, query, follow=True)
        assert self.page.status_code == 200
        return self

    def accept(self):
        return self.do(unescape(re.search('value="(accept [^"]*)"', self.page.content.decode())[1]))

    @property
    def hidden_fields(self):
        fields = re.findall(r'<input type="hidden" name="(\w+)" value="([^"]*)"', self.page.content.decode())
        return {name: unescape(value) for name, value in fields}

    def link(self, name):
        """The address of the link or form with this id."""
        return unescape(re.search(f'id="{name}"[^>]*(?:href|action)="([^"]*)"', self.page.content.decode())[1])

    @property
    def choices(self):
        return self.hidden_fields.get("c", "")


def element(page, name):
    """The text of the element with this id, up to the next one of its kind."""
    html = re.search(rf'<(\w+)[^>]* id="{name}"[^>]*>(.*?)</\1>', page.content.decode(), re.S)[2]
    return " ".join(unescape(re.sub("<[^>]+>", " ", html)).split())


def price_on(page):
    return re.search(r'id="price">([^<]*)', page.content.decode())[1].strip()
