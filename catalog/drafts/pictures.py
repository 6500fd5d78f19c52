"""Pictures for values. An upload is decoded and saved anew, so only pixels are ever served."""

import hashlib
import io
from pathlib import PurePath

import numpy as np
from PIL import Image, ImageOps

from catalog.drafts.locking import Refused
from catalog.models import Picture, Product
from catalog.syntax.text import fold

MAX_BYTES = 10_000_000
MAX_PIXELS = 30_000_000
_STORED_SIZE = (480, 480)


def checked(data: bytes) -> bytes:
    """Return the picture as a small PNG."""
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


def add_picture(product: Product, name: str, data: bytes) -> Picture:
    """Another picture with the same name gets a new name, since old versions keep showing the first."""
    png = checked(data)
    digest = hashlib.sha256(png).hexdigest()
    path = PurePath("".join(filter(str.isprintable, name))[-150:])
    taken = {fold(picture.name): picture for picture in product.pictures.defer("data")}
    name = path.name if fold(path.name) not in taken else f"{path.stem}-{digest[:8]}{path.suffix}"
    for candidate in (taken.get(fold(path.name)), taken.get(fold(name))):
        if candidate is not None and candidate.digest == digest:
            return candidate
    return product.pictures.create(name=name, digest=digest, data=png)


def picture_urls(product: Product) -> dict[str, str]:
    """By folded name."""
    return {fold(picture.name): picture.get_absolute_url() for picture in product.pictures.defer("data")}
