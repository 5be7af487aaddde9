"""Units of measure where a table writes them: in a header, in a row of their own, or in cells.

Units are only recognised here, so that they are not taken for data. Nothing is converted.
"""

import re

_CURRENCY_SIGNS = "$€£¥₹"
_WORDS = """
    % percent pct share fraction ratio count number
    s sec secs second seconds min mins minute minutes h hr hrs hour hours d day days
    wk week weeks month months a yr year years
    m km mm cm ft mi metre metres meter meters feet mile miles deg degree degrees ° mph kph kmh
    veh vehicles vph vpd pcu pcus pce pax people persons passengers trips trains
    t kg ton tons tonne tonnes teu l litres liters m3 m³ lps cfs gpm mgd
    w kw mw gw kva mva kwh mwh gwh kv pu bps kbps mbps gbps
    eur euro euros usd dollars gbp chf cny rmb yuan jpy inr aud cad nzd sek nok dkk pln brl
    keur meur kusd musd 元 万元 天 小时
"""
_UNITS = frozenset(_WORDS.split()) | frozenset(_CURRENCY_SIGNS)
_MULTIPLE = re.compile(
    r"^(in\s+)?(x?\s*10+\s*|(thousand|million|billion|mio|mn|bn)s?\.?\s+|[km]\s*(?=[$€£]))?"
)
_RATE = re.compile(r"\s*/\s*|\s+per\s+")
_IN_BRACKETS = re.compile(r"\((?P<round>[^()]*)\)|\[(?P<square>[^\[\]]*)\]")


def is_unit(text: str) -> bool:
    """Whether the text is a usual unit, a multiple of one, or a rate such as veh/h."""
    text = _MULTIPLE.sub("", without_brackets(text).casefold())
    if text == "n/a":
        return False
    *_, last = _RATE.split(text)
    return last.strip(". ") in _UNITS


def without_brackets(text: str) -> str:
    """What stands inside the brackets of '(veh/h)' or '[MW]'. Any other text stays as it is."""
    match = _IN_BRACKETS.fullmatch(text.strip())
    if match is None:
        return text.strip()
    return (match["round"] or match["square"] or "").strip()
