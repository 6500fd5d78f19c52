"""A shop's two colours, made into all that its pages need, with the contrast that WCAG asks for text."""

from PIL import ImageColor

Colour = tuple[int, ...]
LEAST_CONTRAST = 4.5
_WHITE, _BLACK = (255, 255, 255), (0, 0, 0)
# No background that coloured text stands on is darker than this.
_DARKEST_PAPER = (233, 233, 233)


def palette(colour: str, header_colour: str) -> dict[str, str]:
    """By the name of each variable in the style sheets."""
    fill, bar = ImageColor.getrgb(colour), ImageColor.getrgb(header_colour)
    darkened = (_mixed(fill, _BLACK, step / 50) for step in range(51))
    colours = {
        "fill": fill,
        "on-fill": _text_on(fill),
        "accent": next(own for own in darkened if contrast(own, _DARKEST_PAPER) >= LEAST_CONTRAST),
        "tint": _mixed(fill, _WHITE, 0.92),
        "bar": bar,
        "on-bar": _text_on(bar),
    }
    return {name: "#" + bytes(own).hex() for name, own in colours.items()}


def contrast(one: Colour, other: Colour) -> float:
    darker, lighter = sorted([_luminance(one), _luminance(other)])
    return (lighter + 0.05) / (darker + 0.05)


def _luminance(colour: Colour) -> float:
    shares = (level / 255 for level in colour)
    red, green, blue = (own / 12.92 if own <= 0.04045 else ((own + 0.055) / 1.055) ** 2.4 for own in shares)
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


def _text_on(background: Colour) -> Colour:
    """On any colour, one of the two has enough contrast."""
    return _WHITE if contrast(_WHITE, background) >= LEAST_CONTRAST else _BLACK


def _mixed(colour: Colour, other: Colour, share: float) -> Colour:
    return tuple(round(own + (theirs - own) * share) for own, theirs in zip(colour, other, strict=True))
