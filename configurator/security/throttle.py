"""Limits on how often one client may try something."""

import ipaddress
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta

from django.conf import settings
from django.http import HttpRequest
from django.utils import timezone
from django.utils.crypto import salted_hmac

from configurator.models import Attempt


def client_address(request: HttpRequest) -> str:
    """Only the entries that our own proxies added to X-Forwarded-For are believed."""
    forwarded = request.headers.get("X-Forwarded-For", "").split(",")
    address = request.META.get("REMOTE_ADDR", "")
    if 0 < settings.PROXIES <= len(forwarded):
        address = forwarded[-settings.PROXIES].strip() or address
    with suppress(ValueError):
        # One IPv6 subscriber has a whole /64.
        if ipaddress.IPv6Address(address).ipv4_mapped is None:
            return str(ipaddress.IPv6Network(f"{address}/64", strict=False))
    return str(address)


@dataclass(frozen=True)
class Throttle:
    name: str
    most: int
    period: timedelta

    def attempt(self, who: str) -> Attempt | None:
        """Count an attempt, or return `None` if it is one too many. Delete the result to take it back."""
        now, key = timezone.now(), salted_hmac(self.name, who, algorithm="sha256").hexdigest()
        Attempt.objects.filter(expires_at__lt=now).delete()
        # Counting after inserting keeps simultaneous requests from all slipping under the limit.
        attempt = Attempt.objects.create(key=key, expires_at=now + self.period)
        if Attempt.objects.filter(key=key, pk__lte=attempt.pk).count() <= self.most:
            return attempt
        attempt.delete()
        return None


SIGN_IN_BY_ACCOUNT = Throttle("sign-in by account and address", 5, timedelta(minutes=15))
SIGN_IN_BY_ADDRESS = Throttle("sign-in by address", 30, timedelta(minutes=15))
QUOTES = Throttle("quotes", 20, timedelta(hours=1))
BASKETS = Throttle("baskets", 100, timedelta(hours=1))
RECEIPTS = Throttle("receipts", 5, timedelta(days=1))
