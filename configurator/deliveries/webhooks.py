"""Webhooks, signed as the Standard Webhooks specification says."""

import json
from contextlib import closing
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from urllib.parse import urlsplit, urlunsplit

from django.conf import settings
from django.utils import timezone
from standardwebhooks import Webhook

from catalog.models import Job
from configurator.api import records
from configurator.deliveries.failures import Undelivered
from configurator.sales.announcing import as_it_was


def send(job: Job) -> None:
    if not settings.WEBHOOK_URL:
        raise Undelivered("The worker has no WEBHOOK_URL.")
    body, now, message_id = _body(job), timezone.now(), job.parameters["id"]
    headers = {
        "Content-Type": "application/json",
        "User-Agent": "Varitab",
        "webhook-id": message_id,
        "webhook-timestamp": str(int(now.timestamp())),
        "webhook-signature": Webhook(settings.WEBHOOK_SECRET).sign(message_id, now, body),
    }
    try:
        status = _post(body, headers)
    except HTTPException:
        raise Undelivered("The receiver gave no HTTP answer.") from None
    except OSError as error:
        raise Undelivered(f"The receiver could not be reached: {error}") from None
    if 300 <= status < 400:
        raise Undelivered(f"The receiver answered {status}. Redirects are not followed; correct WEBHOOK_URL.")
    if not 200 <= status < 300:
        raise Undelivered(f"The receiver answered {status}.")


def _body(job: Job) -> bytes:
    facts = job.parameters["facts"]
    data = records.desk_record(as_it_was(job.quote, facts), settings.SITE_URL) if job.quote else facts
    event = {"type": job.parameters["event"], "timestamp": records.moment(job.created_at), "data": data}
    return json.dumps(event, sort_keys=True).encode()


def _post(body: bytes, headers: dict[str, str]) -> int:
    """http.client follows no redirect and uses no proxy. The answer's body is never read."""
    url = urlsplit(settings.WEBHOOK_URL)
    kind = HTTPSConnection if url.scheme == "https" else HTTPConnection
    target = urlunsplit(("", "", url.path or "/", url.query, ""))
    with closing(kind(url.netloc, timeout=settings.WEBHOOK_TIMEOUT)) as connection:
        connection.request("POST", target, body, headers)
        return connection.getresponse().status
