"""The list of products, and one product's overview and settings."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import trigger_client_event

from catalog.drafts.addresses import address_for
from catalog.drafts.forms import NewProductForm, ProductForm
from catalog.drafts.locking import lock
from catalog.drafts.products import delete_empty_product, is_empty
from catalog.formats.files.writers import XLSX
from catalog.formats.sheets.starter import starter_workbook
from catalog.jobs import creating
from catalog.models import Job, Product, Shop
from catalog.web import access
from catalog.web.downloads import attachment
from catalog.workbench.advice import missing_pictures, unsold_values
from catalog.workbench.forms import FileForm, UploadForm
from catalog.workbench.pages import author, bound, locked_on_post, page, product_view, review_url, saved, status
from catalog.worker import examples, uploads


@access.allowed(access.VIEW, access.EDIT)
def products(request: HttpRequest) -> HttpResponse:
    creating = "create" in request.POST
    upload = UploadForm(*(() if creating else bound(request)))
    new = NewProductForm(request.POST if creating else None, auto_id="new_%s")
    if saved(request, new):
        return redirect("workbench:characteristics", new.instance.slug)
    if upload.is_valid():
        name, data = upload.cleaned_data["file"]
        slug = upload.cleaned_data["slug"] or address_for(name)
        return redirect(review_url(uploads.upload_model(slug, name, data, author(request), doubts="ask")))
    context = {
        "products": Product.objects.defer("extras"),
        "upload": upload,
        "new": new,
        "has_examples": not Shop.current().examples_removed and examples.present_examples(),
    }
    return render(request, "workbench/products.html", context)


@access.allowed(access.VIEW)
@require_safe
def starter(request: HttpRequest) -> HttpResponse:
    return attachment(starter_workbook(), "starter.xlsx", XLSX)


@product_view()
def overview(request: HttpRequest, product: Product) -> HttpResponse:
    form = FileForm(*bound(request))
    if form.is_valid():
        name, data = form.cleaned_data["file"]
        return redirect(review_url(uploads.start_import(product, name, data, author(request), doubts="ask")))
    upload = product.jobs.filter(kind__in=[Job.Kind.IMPORT, Job.Kind.TABLE]).defer("result").first()
    context = {
        "upload": upload,
        "is_empty": is_empty(product),
        "is_withdrawn": product.published is None and product.versions.exclude(published_at=None).exists(),
        "unsold": unsold_values(product),
        "missing": missing_pictures(product),
        "changes": product.changes.all()[:4],
    }
    return page(request, product, "overview", form=form, code=200, **context)


@product_view()
@require_safe
def progress(request: HttpRequest, product: Product) -> HttpResponse:
    context = status(product)
    response = render(request, "workbench/status.html", context)
    return response if context["active"] else trigger_client_event(response, "compiled")


@product_view()
@require_POST
def recompile(request: HttpRequest, product: Product) -> HttpResponse:
    with transaction.atomic():
        lock(product)
        creating.compile_soon(product, author(request))
    return redirect(product)


@product_view()
@require_POST
def delete(request: HttpRequest, product: Product) -> HttpResponse:
    delete_empty_product(product)
    messages.success(request, f"Deleted {product.name}.")
    return redirect("workbench:products")


@product_view(access.EDIT)
@locked_on_post
def edit_settings(request: HttpRequest, product: Product) -> HttpResponse:
    form = ProductForm(*bound(request), instance=Product.objects.get(pk=product.pk))
    if saved(request, form, product):
        return redirect(product)
    return page(request, product, "edit", form=form, title="Settings")
