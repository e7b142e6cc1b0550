"""What a column's heading means."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from binpack.model import SIDES
from binpack.units import unit_named

# The fields that a column can be read as, each with the words that a page shows for it.
FIELDS = {
    "name": "Name",
    "length": "Length",
    "width": "Width",
    "height": "Height",
    "size": "L × W × H in one",
    "weight": "Weight of one box",
    "total_weight": "Weight of the whole row",
    "quantity": "Quantity",
    "upright": "Keep upright",
    "may_tip": "May tip over",
    "vertical": "Sides that may point up",
    "stackable": "Stackable",
    "fragile": "Not stackable",
    "length_unit": "Length unit",
    "weight_unit": "Weight unit",
}
DEPTH = "depth"  # whichever side the other headings leave over
OTHER = "other"  # known not to matter, though it may hold numbers

# Each string is one rank: where two columns claim a field, the earlier rank wins.
_SPELLINGS = {
    "name": (
        "name, nom, nombre, nome, naam, nama, nazwa",
        "description, desc, descr, bezeichnung, beschreibung, designation, descripcion, omschrijving",
        "item, product, article, artikel, produit, producto, goods, cargo, label, commodity, barang, title",
        "sku, box, part, model, type, material, code, ref, reference",
        "id",
    ),
    "length": ("length, len, l, lg, lng, lgth, long, lange, laenge, longueur, largo, longitud, lengte, lunghezza, "
               "comprimento, panjang, langd",),
    "width": ("width, wid, wd, w, wdth, wide, b, breadth, breite, largeur, ancho, anchura, breedte, larghezza, "
              "largura, lebar, bredd",),
    "height": ("height, hgt, ht, h, hght, high, heigth, hohe, hoehe, hauteur, alto, altura, hoogte, altezza, "
               "tinggi, hojd",),
    DEPTH: ("depth, d, dp, deep, tiefe, profondeur, profundidad, diepte, thickness",),
    "size": ("dimensions, dimension, dims, dim, size, measurements, measures, abmessungen, abmessung, medidas, "
             "afmetingen",),
    "weight": ("weight, wt, wgt, wght, mass, gw, gewicht, poids, peso, berat, vikt, bruttogewicht, stuckgewicht",),
    "quantity": ("quantity, qty, qnty, quant, qte, quantite, anzahl, menge, stuck, stk, stuckzahl, cantidad, "
                 "aantal, quantita, quantidade, jumlah, antal, count, pcs, pieces, units, boxes, cartons, ctns, "
                 "cases, packages, pkgs, pallets, colli",
                 "amount"),
    "upright": ("upright, keep upright, upright only, must stay upright, stay upright, this side up, this way up, "
                "side up, no tilt, do not tip, do not tilt, no tip, no tipping, aufrecht",),
    "may_tip": ("may tip, can tip, tippable, tiltable, can tilt, may tilt, tilt, may tip over, any side up, kippbar",),
    "vertical": ("vertical, vertical sides, sides that may point up, may point up, sides up",),
    "stackable": ("stackable, stack, can stack, stacking, stacking allowed, can be stacked, stapelbar, empilable, "
                  "gerbable, apilable, stapelbaar",),
    "fragile": ("fragile, not stackable, non stackable, nonstackable, unstackable, no stack, no stacking, "
                "do not stack, nothing on top, top only, top load only, zerbrechlich, fragil, nicht stapelbar",),
    "length_unit": ("length unit, dimension unit, dimensions unit, dim unit, size unit, dim uom, dimension uom",),
    "weight_unit": ("weight unit, weight uom, wt unit, mass unit",),
}  # fmt: skip
_MEANING = {
    spelling.replace(" ", ""): (field, rank)
    for field, ranks in _SPELLINGS.items()
    for rank, spellings in enumerate(ranks)
    for spelling in spellings.split(",")
}
_FILLER = {
    "box",
    "item",
    "product",
    "article",
    "carton",
    "ctn",
    "package",
    "pkg",
    "case",
    "cargo",
    "unit",
    "piece",
}
_FILLER |= {
    "pc",
    "part",
    "per",
    "each",
    "ea",
    "single",
    "outer",
    "outside",
    "external",
    "gross",
    "brutto",
    "is",
}
_FILLER |= {"of", "no", "nr", "num", "number", "the", "shipping", "order", "ordered", "pallet"}
_TOTAL = {"total", "tot", "ttl", "line", "sum", "gesamt"}
_NET = {"net", "nett", "netto", "inner"}
_OTHER = {
    "price",
    "cost",
    "value",
    "volume",
    "vol",
    "cbm",
    "no",
    "nr",
    "number",
    "line",
    "row",
    "pos",
    "position",
}
_OTHER |= {
    "id",
    "code",
    "ean",
    "barcode",
    "order",
    "date",
    "year",
    "priority",
    "index",
    "unnamed",
    "notes",
    "note",
}
_SIDE_LETTERS = {"l": "length", "w": "width", "b": "width", "h": "height", "d": DEPTH, "t": DEPTH}
_SIZE_ORDER = re.compile(r"\b([lwbhdt])[a-z]*\s*[x*/]\s*([lwbhdt])[a-z]*\s*[x*/]\s*([lwbhdt])[a-z]*\b")


class Heading(NamedTuple):
    field: str | None
    rank: int = 0
    unit: str = ""
    order: tuple[str, ...] = SIDES  # of the numbers in a "size" column
    aside: str = ""  # bracketed words that are not understood


@lru_cache(maxsize=4096)
def read_heading(text: str) -> Heading:
    """A heading's field and unit.

    >>> read_heading("Gross Wt. per box [lbs]")[:3], read_heading("lengthCm")[:3]
    (('weight', 0, 'lb'), ('length', 0, 'cm'))
    """
    text = re.sub(r"\b([LWBHD])x([LWBHD])x([LWBHD])", r"\1 x \2 x \3 ", text[:200].replace("×", "x"))
    plain = unicodedata.normalize("NFKD", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text)).casefold()
    plain = "".join(letter for letter in plain if not unicodedata.combining(letter)).replace("_", " ")
    plain = re.sub(r"\bg[./] ?w\b", "gw", re.sub(r"\bn[./]? ?w\b", "net weight", plain))
    plain = re.sub(r"\b(y/n|yes/no|true/false|1/0|0/1)\b|^gesamt", lambda found: "" if found[1] else "total ", plain)
    order = _SIZE_ORDER.search(plain)
    plain = _SIZE_ORDER.sub(" ", plain)
    words = re.findall(r"\w+|[\"′']+", plain)
    unit_words = [word for word in words if unit_named(word)]
    unit = unit_named(next((word for word in unit_words if word != "in"), "in")) if unit_words else ""
    if order:
        return Heading("size", 0, unit or "", _sides_in_order([_SIDE_LETTERS[letter] for letter in order.groups()]))

    words = [word for word in words if word not in unit_words]
    aside = [
        word for part in re.findall(r"[(\[](.*?)[)\]]", plain) for word in re.findall(r"\w+", part) if word in words
    ]
    field, rank = _look_up(words, unit or "")
    if field in (None, OTHER) and aside:
        field, rank = _look_up([word for word in words if word not in aside], unit or "")
        return Heading(
            field,
            rank + 1,
            unit or "",
            aside=" ".join(word for word in aside if word[0] != field[0]) if field else "",
        )
    return Heading(field, rank, unit or "")


def _look_up(words: list[str], unit: str) -> tuple[str | None, int]:
    if "".join(words) in _MEANING:
        return _MEANING["".join(words)]
    if words in (["unit"], ["uom"]):
        return "length_unit", 1
    core = [word for word in words if word not in _FILLER | _TOTAL | _NET]
    field, rank = _MEANING.get("".join(core), (None, 0))
    if not core and unit in ("kg", "g", "lb", "t", "oz"):
        field, rank = "weight", 1
    if field == "weight":
        return "total_weight" if _TOTAL & set(words) else "weight", rank + 3 * bool(_NET & set(words))
    if field == "quantity" and "per" in words:  # pieces per carton are not a number of boxes
        return OTHER, 0
    if field and field not in ("quantity", "name") and (_TOTAL | {"no"}) & set(words):
        return OTHER, 0
    if field:
        return field, rank + 3 * bool(_NET & set(words))
    if (
        not core
        and words
        and words[0] in ("item", "product", "article", "part", "box")
        and words[-1] in ("no", "nr", "number")
    ):
        return "name", 4
    return (OTHER if _OTHER & set(words) else None), 0


def _sides_in_order(sides: list[str]) -> tuple[str, ...]:
    spare = [side for side in SIDES if side not in sides]
    order = tuple(spare[0] if side == DEPTH and spare else side for side in sides)
    return order if sorted(order) == sorted(SIDES) else SIDES
