"""What programs and people get from a site, in a form that one release can record and a later one compare.

The wording of messages and the look of pages are free to change, so they are left out.
"""

import hashlib
import io
import json
import re
import subprocess
from html import unescape

from openpyxl import load_workbook

from tests.live.site import Visitor

SLUGS = ("t-shirt", "bicycle", "desk")


def choices(**values):
    return [{"characteristic": name, "value": value} for name, value in values.items()]


QUESTIONS = {
    "nothing chosen": ("t-shirt", "configure", {}),
    "a conflict": ("t-shirt", "configure", {"choices": choices(Color="Red", Imprint="MIB")}),
    "a repair": ("t-shirt", "repairs", {"choices": choices(Color="Red"), "want": choices(Imprint="MIB")[0]}),
    "numbers and text": ("bicycle", "configure", {"choices": choices(Height="200", Luggage="7.5", Nameplate="A; b")}),
    "the version on sale": ("desk", "configure", {"choices": choices(Width="170")}),
    "an old version": ("desk", "configure", {"version": 1, "choices": choices(Top="Glass", Terms="Dealer")}),
    "a version never published": ("desk", "configure", {"version": 3}),
    "the draft": ("desk", "configure", {"version": "draft", "choices": choices(Top="Smoked oak")}),
}


def observe(site, kept, folder):
    """`kept` holds the links and requests that customers kept, and `folder` the workbook that a modeler did."""
    customer, modeler = Visitor(site), Visitor(site).sign_in(username="modeler")
    seen = {"products": json.loads(customer.fetch("/api/v1/products"))}
    for name, (slug, route, question) in QUESTIONS.items():
        seen[f"API: {name}"] = without_wording(modeler.ask(slug, route, **question))
    for link in kept["links"]:
        seen[f"link: {link}"] = opened(customer, link)
    for request in kept["quotes"]:
        quote = customer.ask(request["slug"], "quotes", **request["question"])
        seen[f"quote: {request['question']['name']}"] = stored_quote(customer, quote["token"])
    pictures = re.findall(r'src="(/pictures/[^"?]+)', customer.fetch("/p/bicycle/").decode())
    seen["pictures"] = {path: hashlib.sha256(customer.fetch(path)).hexdigest() for path in pictures}
    seen["upload"] = hashlib.sha256(modeler.fetch(kept["upload"])).hexdigest()
    seen["analysis"] = sheets_of(modeler.fetch(kept["analysis"]))["Combinations"]
    seen["users"] = rows(site, "User.objects.order_by('pk').values_list('username', 'is_staff', 'groups__name')")
    seen["history"] = rows(site, "Change.objects.values_list('author', 'summary')")
    return seen | command_output(site, folder / "desk.xlsx")


def rows(site, query):
    return json.loads(site.manage("shell", "-v0", "-c", f"import json; print(json.dumps(list({query})))"))


def observe_waiting_jobs(site):
    """Start a worker, and see what becomes of the jobs that were waiting for one."""
    modeler = Visitor(site.start("broker", "worker")).sign_in(username="modeler")
    for slug in SLUGS:
        modeler.wait_for(slug, "Draft ")  # each release has its own word for what follows
    return {f"after its job: {slug}": without_wording(modeler.ask(slug, version="draft")) for slug in SLUGS}


def without_wording(data):
    if isinstance(data, list):
        return [without_wording(item) for item in data]
    if isinstance(data, dict):
        return {key: without_wording(item) for key, item in data.items() if key not in ("message", "summary", "title")}
    return data


def opened(customer, link):
    page = customer.fetch(link).decode()
    return {
        "choices": unescape(re.search(r'id="share"[^>]*href="([^"]*)"', page)[1]),
        "count": re.search(r'id="count"[^>]*>([^<]*)', page)[1].strip(),
    }


def sheets_of(data):
    return {sheet.title: [list(row) for row in sheet.values] for sheet in load_workbook(io.BytesIO(data))}


def stored_quote(customer, token):
    quote = json.loads(customer.fetch(f"/api/v1/quotes/{token}"))
    sheets = sheets_of(customer.fetch(f"/q/{token}/quote.xlsx"))
    return {
        "API": quote | {"url": quote["url"].removeprefix(customer.url)},
        "on its page": quote["reference"] in customer.get(f"/q/{token}/"),
        "facts": dict(sheets["Quote"]),
        "codes": {name: code for *_, name, code in sheets["Configuration"]},
        "items": sheets.get("Bill of materials"),
    }


def command_output(site, workbook):
    def output(*arguments):
        return without_wording(json.loads(site.manage(*arguments, "--json")))

    question = json.dumps({"choices": choices(Width="161", Thickness="1.125")})
    answer = subprocess.check_output(
        [*site.command, "configure", workbook], input=question, env=site.environment, text=True
    )
    checked = output("check_model", workbook)
    return {
        "configure": json.loads(answer),
        "check_model": checked | {"findings": {finding["kind"]: finding for finding in checked["findings"]}},
        "analyze partial": output("analyze", "partial", "desk@1", "Top", "Frame"),
        "analyze what-if": re.findall(
            r"\d[\d,]*", site.manage("analyze", "what-if", "desk@1", "desk@2").split("\n\n")[0]
        ),
        "analyze rewrite": output("analyze", "rewrite", "bicycle@published", "Titanium frame", "Material"),
    }
