"""Form fields for text that is stored tidily, and holds no control character."""

from typing import Any

from django import forms
from django.utils.text import capfirst

from catalog.syntax.problems import Unreadable
from catalog.syntax.text import line, prose


class ProseField(forms.CharField):
    tidy = staticmethod(prose)

    def to_python(self, value: Any) -> str:
        try:
            return self.tidy(super().to_python(value) or "")
        except Unreadable as error:
            raise forms.ValidationError(f"{capfirst(str(error))}.") from None


class LineField(ProseField):
    tidy = staticmethod(line)
