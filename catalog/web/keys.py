"""Making API keys, and recognising one."""

import hashlib
import secrets
from collections.abc import Iterable
from datetime import timedelta

from django import forms
from django.utils import timezone

from catalog.models import ApiKey
from catalog.web.fields import LineField

PREFIX = "vt_"
_USE_NOTED_EVERY = timedelta(minutes=1)


class KeyForm(forms.Form):
    name = LineField(label="Who or what uses it", max_length=100)
    rights = forms.MultipleChoiceField(
        label="It may", choices=ApiKey.Right.choices, widget=forms.CheckboxSelectMultiple
    )


def create_key(name: str, rights: Iterable[str], author: str) -> str:
    """The key itself, which cannot be had again."""
    secret = PREFIX + secrets.token_hex(24)
    ApiKey.objects.create(
        name=name, digest=_digest(secret), ending=secret[-4:], rights=list(dict.fromkeys(rights)), author=author
    )
    return secret


def find_key(secret: str) -> ApiKey | None:
    key, now = ApiKey.objects.filter(digest=_digest(secret), revoked_at=None).first(), timezone.now()
    if key and (key.used_at is None or key.used_at < now - _USE_NOTED_EVERY):
        ApiKey.objects.filter(pk=key.pk).update(used_at=now)
    return key


def revoke(**which: object) -> int:
    return ApiKey.objects.filter(revoked_at=None, **which).update(revoked_at=timezone.now())


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
