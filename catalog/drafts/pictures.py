"""Pictures for values. An upload is decoded and saved anew, so only pixels are ever served."""

import hashlib
import io
from collections.abc import Iterator
from pathlib import PurePath

import numpy as np
from django.db import transaction
from PIL import Image, ImageOps

from catalog.drafts.locking import Refused, edit_draft, lock
from catalog.drafts.rows import load_draft, store_draft
from catalog.formats.unpacking import pictures_in
from catalog.models import Change, Picture, Product
from catalog.product.definition import Definition
from catalog.product.imagery import picture_key
from catalog.product.stored import load_extras
from catalog.syntax.problems import Log
from catalog.syntax.text import fold, printable, quote

MAX_BYTES = 10_000_000
MAX_PIXELS = 30_000_000
MOST_IN_A_ZIP = 1_000
_STORED_SIZE = (1_200, 1_200)
_CARD_SIZE = (320, 320)
_LIGHT_BYTES = 200_000


def checked(data: bytes) -> bytes:
    """Return the picture as a PNG."""
    if len(data) > MAX_BYTES:
        raise Refused(f"A picture may be at most {MAX_BYTES // 10**6} MB.")
    try:
        with Image.open(io.BytesIO(data), formats=["PNG", "JPEG", "GIF", "WEBP"]) as image:
            if image.width * image.height > MAX_PIXELS:
                raise Image.DecompressionBombError
            small = _in_8_bits(image)
            small.thumbnail(_STORED_SIZE)
            upright = ImageOps.exif_transpose(small).convert("RGBA")
    except Image.DecompressionBombError:
        raise Refused(f"A picture may have at most {MAX_PIXELS // 10**6} million pixels.") from None
    except (OSError, ValueError, SyntaxError):
        raise Refused("That file is not a PNG, JPEG, GIF or WebP picture.") from None
    upright.info.clear()
    upright.save(buffer := io.BytesIO(), "PNG")
    return buffer.getvalue()


def _in_8_bits(image: Image.Image) -> Image.Image:
    """Pillow converts 16-bit gray by clipping it, which leaves all but the darkest pixels white."""
    if not image.mode.startswith("I"):
        return image
    levels = np.asarray(image)
    gray = Image.fromarray((levels >> 8).astype(np.uint8))
    if "transparency" in image.info:
        gray.putalpha(Image.fromarray(levels != image.info["transparency"]))
    gray.info["exif"] = image.getexif().tobytes()
    return gray


def for_a_card(png: bytes) -> bytes:
    """Small, and cut down to what is not transparent, since a layer may show little more than a saddle."""
    with Image.open(io.BytesIO(png)) as image:
        small = image.crop(image.getbbox())
    small.thumbnail(_CARD_SIZE)
    small.save(buffer := io.BytesIO(), "PNG")
    return buffer.getvalue()


def for_the_page(png: bytes) -> tuple[bytes, str]:
    """The picture and its type. A photograph is some twenty times smaller as WebP."""
    if len(png) < _LIGHT_BYTES:
        return png, "image/png"
    with Image.open(io.BytesIO(png)) as image:
        image.save(buffer := io.BytesIO(), "WEBP", quality=85, method=2)
    return buffer.getvalue(), "image/webp"


def zipped_pictures(name: str, data: bytes, log: Log) -> Iterator[tuple[str, bytes]]:
    """The name and PNG of each picture in an upload. One that cannot be read is skipped with a note."""
    paths: dict[str, str] = {}
    for path, content in pictures_in(name, data):
        if (other := paths.setdefault(picture_key(path), path)) != path:
            log.note(printable(path), f"skipped, since {quote(other)} has the same name")
        elif len(paths) > MOST_IN_A_ZIP:
            raise Refused(f"A zip may hold at most {MOST_IN_A_ZIP:,} pictures.")
        else:
            try:
                yield PurePath(path).name, checked(content)
            except Refused as error:
                log.note(printable(path), f"skipped. {error}")


def add_picture(product: Product, name: str, png: bytes) -> Picture:
    """Another picture with the same name gets a new name, since old versions keep showing the first."""
    digest = hashlib.sha256(png).hexdigest()
    path = PurePath(_tidy(name))
    taken = {fold(picture.name): picture for picture in product.pictures.defer("data")}
    name = path.name if fold(path.name) not in taken else f"{path.stem}-{digest[:8]}{path.suffix}"
    for candidate in (taken.get(fold(path.name)), taken.get(fold(name))):
        if candidate is not None and candidate.digest == digest:
            return candidate
    return product.pictures.create(name=name, digest=digest, data=png)


def _tidy(name: str) -> str:
    return "".join(filter(str.isprintable, " ".join(name.split())))[-150:]


def put_picture(product: Product, definition: Definition, name: str, png: bytes) -> None:
    """Store a picture, and make it the one that this model means by its name."""
    key, stored = picture_key(_tidy(name)), add_picture(product, name, png).name
    definition.replaced_pictures.pop(key, None)
    if picture_key(stored) != key:
        definition.replaced_pictures[key] = stored


def save_picture(product: Product, name: str, data: bytes, author: str) -> None:
    """A new name shows in every version that names it. A known one is replaced in the draft alone."""
    png = checked(data)
    with transaction.atomic():
        lock(product)
        definition = load_extras(product.extras)
        before = dict(definition.replaced_pictures)
        put_picture(product, definition, name, png)
        if definition.replaced_pictures == before:
            Change.objects.create(product=product, author=author, summary=f"Uploaded the picture {_tidy(name)}")
            return
        with edit_draft(product, author, f"Replaced the picture {_tidy(name)}"):
            draft = load_draft(product, with_tables=False)
            draft.replaced_pictures = definition.replaced_pictures
            store_draft(product, draft, with_tables=False)


def pictures_of(product: Product, definition: Definition) -> dict[str, Picture]:
    """What this model means by each key, without the pixels."""
    stored = {picture_key(picture.name): picture for picture in product.pictures.defer("data")}
    replaced = definition.replaced_pictures.items()
    return stored | {key: stored[picture_key(name)] for key, name in replaced if picture_key(name) in stored}


def current_pictures(product: Product, definition: Definition) -> list[tuple[str, Picture]]:
    """Each under the name that this model knows it by. Those that were replaced are left out."""
    meant, named = pictures_of(product, definition), product.pictures.values_list("name", "digest")
    used = {picture_key(value.image) for own in definition.characteristics for value in own.values}
    first = (name for name, digest in named if f"-{digest[:8]}" not in name or picture_key(name) in used)
    return [(name, meant[picture_key(name)]) for name in first]
