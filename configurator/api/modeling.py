"""The routes by which a program uploads, checks and publishes a model."""

from typing import Any, Literal

from django.core.validators import slug_re
from django.db import transaction
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404
from ninja import Field, File, Form, Router, Schema, Status, UploadedFile
from ninja.errors import HttpError

from catalog.jobs import creating
from catalog.models import ApiKey, Job, Product, Version
from catalog.releases import publishing, versions
from catalog.syntax import limits
from catalog.syntax.problems import Unreadable
from catalog.syntax.text import fold, hint, line, quote
from catalog.worker import uploads
from configurator.api.schemas import errors
from configurator.security.bearers import Key, key_of, may

router = Router()
_UPLOAD, _PUBLISH = ApiKey.Right.UPLOAD, ApiKey.Right.PUBLISH


class ModelOptions(Schema):
    guess: bool = Field(False, description="Take the recommended answer to each doubt.")
    product: str = Field("", max_length=200, description="Which one to read from a file that holds several.")
    publish: bool = Field(False, description="Publish it if it passes its checks. Needs the right `publish` too.")


class TableOptions(Schema):
    guess: bool = Field(False, description="Take the recommended answer to each doubt.")
    add_values: bool = Field(False, description="Add values and characteristics that the product lacks.")


class Finding(Schema):
    kind: str
    severity: str
    message: str


class CheckedVersion(Schema):
    key: str = Field(description="Its number, or for a draft its id. Routes that take a version take this.")
    count: str | None
    findings: list[Finding]
    publishable: bool
    published: bool = Field(description="Whether it is the published one now.")


class JobState(Schema):
    id: int
    url: str = Field(description="Ask here until the state is done or failed.")
    state: Literal["queued", "running", "done", "failed"]
    percent: int
    problems: list[str] = Field(description="Why it failed, each with its place.")
    notes: list[str] = Field(description="What was skipped, assumed or guessed.")
    version: CheckedVersion | None = Field(description="The version that a whole model became.")


@router.post(
    "/products/{slug}/versions",
    response={202: JobState, **errors(401, 403, 413, 422)},
    summary="Upload a whole model as a new version, and check it",
    description="Needs the right `upload`. It also becomes the draft. A new address makes a new product.",
    auth=Key(_UPLOAD),
)
def upload_model(request: HttpRequest, slug: str, file: File[UploadedFile], options: Form[ModelOptions]) -> Status[Any]:
    if not slug_re.match(slug) or len(slug) > 50:
        raise Unreadable("an address has at most 50 letters, digits, hyphens and underscores")
    if options.publish and not may(request, _PUBLISH):
        raise HttpError(403, f"this key lacks the right {_PUBLISH}")
    reading: dict[str, Any] = {
        "doubts": _doubts(options.guess),
        "wanted": line(options.product) or None,
        "publish": options.publish,
    }
    job = uploads.upload_model(slug, *_read(file), str(key_of(request)), **reading)
    return Status(202, _job(request, job))


@router.post(
    "/products/{slug}/tables/{path:name}",
    response={202: JobState, **errors(401, 403, 404, 413, 422)},
    summary="Replace the rows of one of the draft's tables",
    description="Needs the right `upload`. Once the job is done, the draft is compiled and checked.",
    auth=Key(_UPLOAD),
)
def upload_table(
    request: HttpRequest, slug: str, name: str, file: File[UploadedFile], options: Form[TableOptions]
) -> Status[Any]:
    product = get_object_or_404(Product, slug=slug)
    tables = list(product.tables.all())
    if (table := next((own for own in tables if fold(own.name) == fold(name)), None)) is None:
        raise Http404(f"there is no table {quote(name)}{hint(name, (own.name for own in tables))}")
    parameters = {"table": table.pk, "content": table.content_id, "add_values": options.add_values}
    with transaction.atomic():
        upload = creating.store_upload(product, *_read(file))
        job = uploads.start_table(upload, str(key_of(request)), doubts=_doubts(options.guess), **parameters)
    return Status(202, _job(request, job))


@router.get(
    "/jobs/{int:number}",
    response={200: JobState, **errors(401, 403, 404)},
    summary="How an upload stands",
    description="Needs the right `upload`.",
    auth=Key(_UPLOAD),
)
def job(request: HttpRequest, number: int) -> dict[str, Any]:
    return _job(request, get_object_or_404(Job, pk=number, kind__in=[Job.Kind.IMPORT, Job.Kind.TABLE]))


@router.get(
    "/products/{slug}/versions/{key}",
    response={200: CheckedVersion, **errors(401, 403, 404, 409, 422)},
    summary="A version's checks",
    description="Needs the right `upload` or `publish`. The key `draft` gives 409 until the latest edit is compiled.",
    auth=Key(_UPLOAD, _PUBLISH),
)
def version(request: HttpRequest, slug: str, key: str) -> dict[str, Any]:
    return _version(_found(slug, key))


@router.post(
    "/products/{slug}/versions/{key}/publish",
    response={200: CheckedVersion, **errors(401, 403, 404, 409, 422)},
    summary="Publish a version that has passed its checks",
    description="Needs the right `publish`.",
    auth=Key(_PUBLISH),
)
def publish(request: HttpRequest, slug: str, key: str) -> dict[str, Any]:
    found = _found(slug, key)
    publishing.publish(found, str(key_of(request)))
    return _version(found)


def _doubts(guess: bool) -> str:
    return "guess" if guess else "warn"


def _read(file: UploadedFile) -> tuple[str, bytes]:
    if (file.size or 0) > limits.FILE_BYTES:
        raise HttpError(413, f"the file is larger than {limits.FILE_BYTES // 10**6} MB")
    return file.name or "", file.read()


def _found(slug: str, key: str) -> Version:
    if (found := versions.find(slug, key, unpublished=True)) is None:
        raise Http404("there is no such product or version")
    if key == "draft" and found.revision != found.product.revision:
        last = found.product.jobs.filter(kind=Job.Kind.COMPILE).defer("result").first()
        if last and last.state == Job.State.FAILED:
            raise HttpError(422, f"the draft does not compile: {' '.join(last.problems)}")
        raise HttpError(409, "the draft is still being compiled; ask again shortly")
    return found


def _version(own: Version) -> dict[str, Any]:
    return {
        "key": own.key,
        "count": own.count or None,
        "findings": own.report.get("findings", []),
        "publishable": own.publishable,
        "published": own.pk == own.product.published_id,
    }


def _job(request: HttpRequest, own: Job) -> dict[str, Any]:
    made = own.product.versions.filter(number=own.result["version"]).first() if "version" in own.result else None
    return {
        "id": own.pk,
        "url": request.build_absolute_uri(f"/api/v1/jobs/{own.pk}"),
        "state": own.state,
        "percent": own.percent,
        "problems": own.problems,
        "notes": own.notes,
        "version": made and _version(made),
    }
