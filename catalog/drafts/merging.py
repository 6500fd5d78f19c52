"""Forms that lose nobody's edit when two people have the same one open."""

import hashlib
import json
from collections.abc import Iterator
from datetime import datetime
from typing import Any

from django import forms
from django.db.models import Model, QuerySet


class MergingForm(forms.ModelForm):
    """`seen` carries a hash of each field as it was shown. A field that only the other person changed takes their
    value. One that both changed is an error once, and is saved the second time."""

    seen = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # A function, since a subclass sets its initial values only after this.
        self.fields["seen"].initial = lambda: json.dumps({name: _hash(value) for name, value in self._stored()})

    def _stored(self) -> Iterator[tuple[str, Any]]:
        for name, field in self.fields.items():
            if name != "seen" and not field.disabled and not isinstance(field, forms.FileField):
                yield name, self.get_initial_for_field(field, name)

    def clean(self) -> Any:
        seen = self._seen()
        for name, stored in self._stored():
            if name not in seen or name not in self.cleaned_data:
                continue
            mine, theirs = _hash(self.cleaned_data[name]), _hash(stored)
            if theirs in (seen[name], mine):
                continue
            if mine == seen[name]:
                self.cleaned_data[name] = stored
            else:
                seen[name] = theirs
                self.data = self.data.copy()  # type: ignore[attr-defined]
                self.data[self.add_prefix("seen")] = json.dumps(seen)
                advice = "Nothing was saved. Save again to replace it with yours."
                self.add_error(name, f"Someone changed this to “{_words(stored)}” while you were editing. {advice}")
        return super().clean()

    def _seen(self) -> dict[str, Any]:
        if self.instance.pk is None or not self.cleaned_data.get("seen"):
            return {}
        try:
            return dict(json.loads(self.cleaned_data["seen"]))
        except (ValueError, TypeError):
            raise forms.ValidationError("The form is damaged; open it again.") from None


def _hash(value: Any) -> str:
    return hashlib.sha256(_canonical(value).encode()).hexdigest()[:16]


def _canonical(value: Any) -> str:
    """The same for a stored value as for what its untouched field gives back."""
    if value is None or value is False:
        return ""
    if isinstance(value, (list, QuerySet)):
        return json.dumps(sorted(map(_canonical, value)))
    if isinstance(value, Model):
        return str(value.pk)
    if isinstance(value, datetime):
        return str(int(value.timestamp()))
    return str(value).replace("\r\n", "\n").strip()


def _words(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, (list, QuerySet)):
        return ", ".join(map(str, value))
    return "" if value is None else str(value)
