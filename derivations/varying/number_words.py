"""Finding the numbers that a French text spells out."""

import re
from collections.abc import Iterator
from fractions import Fraction

_UP_TO_SIXTEEN = "un deux trois quatre cinq six sept huit neuf dix onze douze treize quatorze quinze seize"
_TENS = "vingt trente quarante cinquante soixante septante huitante nonante"
_ADDED = {
    **{word: k for k, word in enumerate(_UP_TO_SIXTEEN.split(), start=1)},
    **{word: 10 * k for k, word in enumerate(_TENS.split(), start=2)},
    **{"une": 1, "vingts": 20, "octante": 80},
}
_GROUPS = {"dizaine": 10, "douzaine": 12, "quinzaine": 15, "vingtaine": 20, "trentaine": 30, "centaine": 100}
_THOUSANDS = {"mille": 1000, "millier": 1000, "million": 10**6, "milliard": 10**9}
_SHARES = {
    "double": Fraction(2),
    "triple": Fraction(3),
    "moitié": Fraction(1, 2),
    "demi": Fraction(1, 2),
    "tiers": Fraction(1, 3),
    "quart": Fraction(1, 4),
}
_WORD = rf"(?:{'|'.join(_ADDED)}|(?:cent|{'|'.join([*_GROUPS, *_THOUSANDS])})s?)\b"
_GAP = r"[\s~\u2010\u2011-]+"
_SPELLED = re.compile(
    rf"\b(?!(?<=pour )cent\b){_WORD}(?:{_GAP}(?:(?<=[te].)et{_GAP}(?=une?\b|onze))?{_WORD})*(?P<half>\s+et\s+demie?\b)?"
    r"|(?:(?<=\bl[ea] )|(?<=\bun )|(?<=\bau ))(?P<share>double|triple|moitié|tiers|quart)\b"
    r"|\b(?P<demi>demi)(?=-(?:heure|journée|litre|kilo|tonne|mètre))",
    re.IGNORECASE,
)


def _value(words: list[str]) -> int:
    total = group = 0
    for word in words:
        stem = word.removesuffix("s")
        if stem in _THOUSANDS:
            total, group = total + (group or 1) * _THOUSANDS[stem], 0
        elif stem == "cent" or stem in _GROUPS:
            group = (group or 1) * _GROUPS.get(stem, 100)
        elif stem == "vingt" and group % 100 == 4:
            group += 80 - 4
        else:
            group += _ADDED[word]
    return total + group


def spelled_numbers(text: str) -> Iterator[tuple[re.Match[str], Fraction]]:
    """Each with its value. « un » and « une » alone are taken for articles."""
    for match in _SPELLED.finditer(text):
        if share := match["share"] or match["demi"]:
            yield match, _SHARES[share.casefold()]
            continue
        value = _value(re.findall(rf"\b{_WORD}", match[0].casefold())) + Fraction(bool(match["half"]), 2)
        if value != 1:
            yield match, value
