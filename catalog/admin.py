"""Django's admin. Every change goes through the same forms as the workbench, so it too is checked and recompiled."""

from collections.abc import Callable, Iterator
from operator import attrgetter
from typing import Any
from urllib.parse import urlencode

from django.contrib import admin, messages
from django.contrib.admin.utils import unquote
from django.contrib.auth.admin import GroupAdmin, UserAdmin
from django.contrib.auth.forms import UserChangeForm
from django.contrib.auth.models import Group, User
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.urls import reverse
from django.utils.html import format_html_join

from catalog.drafts import forms
from catalog.drafts.characteristics import delete_characteristic
from catalog.drafts.locking import Refused, lock, refusal
from catalog.drafts.merging import MergingForm
from catalog.drafts.tables import delete_table
from catalog.drafts.values import delete_value
from catalog.models import Characteristic, Item, Product, Quote, QuoteLine, Rule, Table, Value
from catalog.product.definition import Definition
from catalog.releases import versions
from catalog.syntax.numbers import plain
from catalog.workbench.admin_sheets import Entry, SheetAdmin
from catalog.workbench.tables.editing import can_cross, opens_crossed
from catalog.workbench.unsaved import holds_edits, unsaved_page


class MergingAdmin(admin.ModelAdmin):
    """For a form that merges. Where its row is gone, it hands back what was typed."""

    def changeform_view(
        self, request: HttpRequest, object_id: str | None = None, *args: Any, **kwargs: Any
    ) -> HttpResponse:
        if object_id and holds_edits(request) and super().get_object(request, unquote(object_id)) is None:
            return unsaved_page(request, reverse("admin:index"))
        return super().changeform_view(request, object_id, *args, **kwargs)


class ProductFilter(admin.RelatedFieldListFilter):
    """Two products may have one name."""

    def field_choices(self, field: Any, request: HttpRequest, model_admin: Any) -> list[tuple[Any, Any]]:
        return [(own.pk, own.with_address) for own in Product.objects.only("name", "slug")]


class DraftAdmin(MergingAdmin):
    """`owner` names the field that is chosen when a row is added and is fixed afterwards."""

    owner = ""
    remove: Callable[[Any, str], None] | None = None
    actions = None

    def get_object(self, request: HttpRequest, object_id: str, from_field: str | None = None) -> Any:
        """A POST runs in a transaction. It reads its row under the product's lock, so that other edits are merged."""
        row = super().get_object(request, object_id, from_field)
        if row is None or request.method != "POST":
            return row
        lock(self.product_of(row))
        return super().get_object(request, object_id, from_field)

    def product_of(self, row: Any) -> Product:
        product: Product = row.product
        return product

    @admin.display(description="product")
    def of_product(self, row: Any) -> str:
        return self.product_of(row).with_address

    def formfield_for_foreignkey(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        field: Any = super().formfield_for_foreignkey(db_field, request, **kwargs)
        if db_field.name == "product":
            field.label_from_instance = attrgetter("with_address")
        return field

    def get_fields(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        editable = obj is None or self.has_change_permission(request, obj)
        stored = {field.name for field in self.model._meta.fields}
        return [self.owner, *(name for name in self.form.base_fields if editable or name in stored)]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return [self.owner] if obj else []

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        form.commit(obj, request.user.get_username())

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        deleted, counts, missing_permissions, protected = super().get_deleted_objects(objs, request)
        if remove := self.remove:
            protected += filter(None, [refusal(lambda: remove(objs[0], ""))])
        return deleted, counts, missing_permissions, protected

    def delete_model(self, request: HttpRequest, obj: Any) -> None:
        if self.remove:
            self.remove(obj, request.user.get_username())
        else:
            obj.delete()

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return self._told(super().changeform_view, request, *args, **kwargs)

    def delete_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return self._told(super().delete_view, request, *args, **kwargs)

    @staticmethod
    def _told(view: Callable[..., HttpResponse], request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        """Someone else may change the draft between the form's trial and the real change."""
        try:
            return view(request, *args, **kwargs)
        except Refused as error:
            messages.error(request, str(error))
            return HttpResponseRedirect(request.path)


@admin.register(Product)
class ProductAdmin(DraftAdmin):
    form, owner = forms.ProductForm, "slug"
    list_display = ["name", "slug", "published"]
    search_fields = ["name", "slug"]

    def product_of(self, row: Product) -> Product:
        return row


@admin.register(Characteristic)
class CharacteristicAdmin(DraftAdmin):
    form, owner = forms.CharacteristicForm, "product"
    remove = staticmethod(delete_characteristic)
    list_display = ["name", "label", "of_product", "group", "kind", "hidden"]
    list_filter = [("product", ProductFilter)]
    list_select_related = ["product"]
    search_fields = ["name", "label", "product__name"]


@admin.register(Value)
class ValueAdmin(DraftAdmin):
    form, owner = forms.ValueForm, "characteristic"
    remove = staticmethod(delete_value)
    list_display = ["value", "label", "characteristic__name", "of_product", "price"]
    list_filter = [("characteristic__product", ProductFilter)]
    list_select_related = ["characteristic__product"]
    search_fields = ["value", "label", "characteristic__name"]
    autocomplete_fields = ["characteristic"]

    def product_of(self, row: Value) -> Product:
        return row.characteristic.product


@admin.register(Table)
class TableAdmin(DraftAdmin):
    form, owner = forms.TableForm, "product"
    remove = staticmethod(delete_table)
    list_display = ["name", "of_product", "lists", "columns", "rows"]
    list_filter = [("product", ProductFilter)]
    search_fields = ["name", "product__name"]
    change_form_template = "admin/table.html"

    def get_queryset(self, request: HttpRequest) -> Any:
        return (
            super().get_queryset(request).select_related("product", "content").defer("content__data", "product__extras")
        )

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False  # its columns depend on its product, so tables start in the workbench

    @admin.display(ordering="negative")
    def lists(self, table: Table) -> str:
        return "what is forbidden" if table.negative else "what is allowed"

    def columns(self, table: Table) -> str:
        return ", ".join(table.content.columns)

    @admin.display(ordering="content__rows")
    def rows(self, table: Table) -> int:
        return table.content.rows

    def render_change_form(self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any) -> Any:
        table = context["original"]
        view = request.GET.get("view", "cross" if opens_crossed(table) else "rows")
        context["can_cross"] = can_cross(table)
        context |= {"table": table, "product": table.product, "rows_query": urlencode({"view": view})}
        context["rows_url"] = reverse("workbench:table-rows", args=[table.product.slug, table.pk])
        return super().render_change_form(request, context, *args, **kwargs)


@admin.register(Rule)
class RuleAdmin(SheetAdmin):
    sheet, header = "rules", ["Rule", "Message"]

    def entries(self, definition: Definition) -> Iterator[Entry]:
        return (Entry(rule.name, [rule.text, rule.message], row) for row, rule in enumerate(definition.rules, 1))


@admin.register(Item)
class ItemAdmin(SheetAdmin):
    sheet, header = "items", ["Set", "Quantity"]

    def entries(self, definition: Definition) -> Iterator[Entry]:
        row = 1
        for item in definition.items:
            yield Entry(item.name, [item.set, item.formula or plain(item.quantity)], row)
            row += len(item.rows)


@admin.register(Quote)
class QuoteAdmin(admin.ModelAdmin):
    list_display = ["reference", "created_at", "status", "products", "name", "email"]
    list_filter = [("lines__version__product", ProductFilter)]
    search_fields = ["fingerprint", "name", "email"]
    fields = ["reference", "created_at", "status", "name", "email", "note", "language", "configuration"]

    def view_on_site(self, quote: Quote) -> str:
        return reverse("desk:quote", args=[quote.pk])

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def products(self, quote: Quote) -> str:
        return "; ".join(map(self._heading, quote.lines.all()))

    @staticmethod
    def _heading(line: QuoteLine) -> str:
        facts = [
            f"{line.quantity} × {line.version.name}",
            str(line.version),
            line.label,
            line.price and f"{line.price} each",
        ]
        return ", ".join(filter(None, facts))

    def configuration(self, quote: Quote) -> str:
        return format_html_join("", "<p><b>{}</b><br>{}</p>", map(self._line, quote.lines.all()))

    def _line(self, line: QuoteLine) -> tuple[str, str]:
        """Without private characteristics."""
        names = [own.name for own in versions.load(line.version_id).public if own.name in line.variant]
        return self._heading(line), format_html_join("", "{}: {}<br>", ((name, line.variant[name]) for name in names))


admin.site.unregister([User, Group])


class UserForm(MergingForm, UserChangeForm):
    pass


@admin.register(User)
class MergingUserAdmin(MergingAdmin, UserAdmin):
    form = UserForm

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        fieldsets = super().get_fieldsets(request, obj)
        return (
            [*fieldsets, (None, {"fields": ["seen"]})]
            if obj and self.has_change_permission(request, obj)
            else fieldsets
        )


@admin.register(Group)
class MergingGroupAdmin(MergingAdmin, GroupAdmin):
    form = MergingForm

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return (
            ["name", "permissions", "seen"]
            if obj is None or self.has_change_permission(request, obj)
            else ["name", "permissions"]
        )
