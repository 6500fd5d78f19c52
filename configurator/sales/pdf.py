"""An offer as a PDF, in the active language. No text is read as markup."""

import io

import font_source_sans_pro
from anyascii import anyascii
from django.utils.timezone import localdate
from django.utils.translation import gettext as _
from fpdf import FPDF, FontFace
from fpdf.enums import TableBordersLayout
from PIL import Image, ImageColor

from catalog.models import Quote, Shop
from catalog.web.palette import palette
from configurator.language.locales import Locale
from configurator.sales.offers import Offer, Position
from configurator.sales.summary import Summary, summaries_of

_FONTS = {"": "SourceSansPro", "B": "SourceSansProSemibold"}
_INK, _MUTED, _RULE = (28, 36, 48), (86, 95, 107), (222, 220, 212)
_MARGIN, _LOGO_BOX = 20, (55, 20)  # in mm
_COLUMNS, _ALIGNMENTS = (8, 86, 18, 29, 29), ("LEFT", "LEFT", "RIGHT", "RIGHT", "RIGHT")
_LONGEST_CELL = 1_500  # a row of a table must fit on one page


class _Paper(FPDF):
    def __init__(self, title: str, shop: Shop) -> None:
        super().__init__(format="A4")
        self.accent = ImageColor.getrgb(palette(shop.colour, shop.header_colour)["accent"])
        for style, name in _FONTS.items():
            self.add_font("text", style, font_source_sans_pro.font_files_ttf[name])
        self.alias_nb_pages("")  # it would replace {nb} in a customer's text too
        self.set_margins(_MARGIN, _MARGIN)
        self.set_auto_page_break(True, _MARGIN)
        self.set_title(title)
        self.set_author(shop.name)
        self.set_draw_color(*_RULE)
        self.set_font("text", size=10)
        self.c_margin, self._foot = 0, f"{shop.name} · {title}"
        self._letters = self.fonts["text"].cmap  # type: ignore[union-attr]
        self.add_page()

    def shown(self, text: str) -> str:
        """The font has Latin, Greek and Cyrillic letters. Others are spelled in Latin ones, not left out."""
        return "".join(sign if sign == "\n" or ord(sign) in self._letters else anyascii(sign) or " " for sign in text)

    def in_a_cell(self, text: str) -> str:
        shown = self.shown(text)
        return shown if len(shown) <= _LONGEST_CELL else f"{shown[:_LONGEST_CELL]}…"

    def paragraph(self, text: str, size: float = 10, *, bold: bool = False, colour: tuple[int, ...] = _INK) -> None:
        if text:
            self.set_font("text", "B" if bold else "", size)
            self.set_text_color(*colour)
            self.multi_cell(0, size / 2, self.shown(text), align="L", new_x="LMARGIN", new_y="NEXT")

    def footer(self) -> None:
        self.set_y(-14)
        self.set_font("text", size=8)
        self.set_text_color(*_MUTED)
        self.cell(0, 4, self.shown(f"{self._foot[-120:]} · {self.page_no()}"), align="R")


def offer_pdf(offer: Offer, locale: Locale) -> bytes:
    shop, quote = Shop.current(), offer.quote
    paper = _Paper(_name(quote), shop)
    paper.set_lang(locale.tag)
    summaries = summaries_of(quote, locale)
    _letterhead(paper, shop)
    _heading(paper, offer, locale)
    _prices(paper, offer, summaries, locale)
    paper.paragraph(shop.conditions, 9, colour=_MUTED)
    for number, summary in enumerate(summaries, 1):
        _configuration(paper, number, summary)
    return bytes(paper.output())


def _name(quote: Quote) -> str:
    return _("Quote") + f" {quote.reference}"


def _letterhead(paper: _Paper, shop: Shop) -> None:
    width, height = _LOGO_BOX
    if shop.logo_digest:
        logo = Image.open(io.BytesIO(shop.logo))
        scale = min(width / logo.width, height / logo.height)
        paper.image(logo, paper.w - _MARGIN - scale * logo.width, _MARGIN, scale * logo.width, alt_text=shop.name)
    paper.set_right_margin(_MARGIN + width + 5)
    paper.paragraph(shop.name, 14, bold=True, colour=paper.accent)
    paper.paragraph(shop.address, 9, colour=_MUTED)
    paper.set_right_margin(_MARGIN)
    paper.set_y(max(paper.y, _MARGIN + height) + 8)


def _heading(paper: _Paper, offer: Offer, locale: Locale) -> None:
    quote, terms = offer.quote, offer.terms
    paper.paragraph(quote.name, 11, bold=True)
    paper.paragraph(quote.email)
    paper.ln(8)
    paper.paragraph(_name(quote), 20, bold=True)
    dates = [locale.date(localdate(quote.sent_at or quote.created_at))]
    if terms.valid_until:
        dates.append(_("Valid until {date}").format(date=locale.date(terms.valid_until)))
    paper.paragraph(" · ".join(dates), colour=_MUTED)
    paper.ln(4)
    if terms.message:
        paper.paragraph(terms.message)
        paper.ln(4)


def _prices(paper: _Paper, offer: Offer, summaries: list[Summary], locale: Locale) -> None:
    paper.set_font("text", size=10)
    paper.set_text_color(*_INK)
    with paper.table(
        col_widths=_COLUMNS,
        text_align=_ALIGNMENTS,
        v_align="TOP",
        line_height=5,
        padding=(1.5, 0, 1.5, 1),
        borders_layout=TableBordersLayout.HORIZONTAL_LINES,
        headings_style=FontFace(color=_MUTED),
    ) as table:
        table.row(["", _("Product"), _("Quantity"), _("Price"), _("Total")])
        for position, summary in zip(offer.positions, summaries, strict=True):
            table.row([paper.in_a_cell(text) for text in _position(position, summary, locale)])
        sums = [(name, amount, FontFace()) for name, amount in offer.rows(locale)]
        sums.append((_("Total"), offer.total_in_words(locale), FontFace(emphasis="B", size_pt=12)))
        for name, amount, style in sums:
            row = table.row([""], style=style)
            row.cell(paper.shown(name), colspan=2)
            row.cell(paper.shown(amount), colspan=2, align="RIGHT")
    paper.ln(5)


def _position(position: Position, summary: Summary, locale: Locale) -> list[str]:
    about = [_title(summary)]
    if code := summary.figures.code:
        about.append(_("Article number") + f" {code}")
    amounts = [
        _("on request") if own is None else locale.money(own, position.currency)
        for own in (position.price, position.total)
    ]
    return [str(position.number), "\n".join(about), locale.count(position.quantity), *amounts]


def _title(summary: Summary) -> str:
    return f"{summary.label} · {summary.wording.name}" if summary.label else summary.wording.name


def _configuration(paper: _Paper, number: int, summary: Summary) -> None:
    paper.ln(7)
    if paper.will_page_break(35):
        paper.add_page()
    paper.paragraph(f"{number}. {_title(summary)}", 12, bold=True, colour=paper.accent)
    paper.set_font("text", size=9)
    paper.set_text_color(*_INK)
    with paper.table(
        first_row_as_headings=False,
        col_widths=(2, 3),
        text_align="LEFT",
        v_align="TOP",
        line_height=4.5,
        padding=(0.4, 2, 0.4, 0),
        borders_layout=TableBordersLayout.NONE,
    ) as table:
        for _group, rows in summary.groups:
            for title, label in rows:
                row = table.row()
                row.cell(paper.shown(title), style=FontFace(color=_MUTED))
                row.cell(paper.in_a_cell(label))
