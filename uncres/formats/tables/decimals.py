"""Numbers as spreadsheets write them: decimal commas and thousands separators."""

import re
from dataclasses import replace

from uncres._errors import InputError, listing, quote
from uncres.formats.tables.table import DIGITS, Table, all_match

_GAP = " '\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}\N{RIGHT SINGLE QUOTATION MARK}"
_MISSING = {"na", "n/a", "null", "none", r"\n"}
_SIGNS = {"point": (".", ","), "comma": (",", ".")}
_NUMBER = {
    style: re.compile(
        rf"[-+\N{{MINUS SIGN}}]?(\d*|[1-9]\d{{0,2}}([{separator}{_GAP}]\d{{3}})+)"
        rf"([{mark}]\d*)?([eE][-+]?\d+)?\s*%?"
    )
    for style, (mark, separator) in _SIGNS.items()
}


def _plain(cell: str, style: str) -> str | None:
    """The cell as Python writes numbers, if it is a number in this style."""
    if not _NUMBER[style].fullmatch(cell):
        return None
    mark, separator = _SIGNS[style]
    return re.sub(f"[{separator}{_GAP}]", "", cell).replace(mark, ".")


def with_plain_numbers(
    table: Table, numeric: frozenset[str], decimal: str, delimiter: str
) -> Table:
    """Rewrite the numeric columns in one style, which the whole table must agree on."""
    names = [name for name in table.columns if name in numeric]
    if (
        decimal != "comma"
        and delimiter != ";"
        and all(all_match(table.columns[n], DIGITS) for n in names)
    ):
        return table
    cells = {
        cell: name
        for name in names
        for cell in dict.fromkeys(table.columns[name])
        if isinstance(cell, str) and not cell.isdecimal() and cell
    }

    def place(cell: str) -> str:
        return table.place(table.columns[cells[cell]].index(cell), cells[cell])

    plain = {style: {cell: _plain(cell, style) for cell in cells} for style in _SIGNS}
    differing = [cell for cell in cells if plain["point"][cell] != plain["comma"][cell]]
    only = {
        style: [cell for cell in differing if plain[other][cell] is None]
        for style, other in (("point", "comma"), ("comma", "point"))
    }
    notes = list(table.notes)
    if decimal == "auto" and (only["point"] or only["comma"]):
        decimal = max(only, key=lambda style: len(only[style]))
    elif decimal == "auto":
        # 1,200 could be either, and so could 1.200 where semicolons hint at a decimal comma.
        decimal = "point"
        if doubt := next((cell for cell in differing if "," in cell or delimiter == ";"), None):
            if delimiter != ",":
                raise InputError(
                    f"{place(doubt)}: {quote(doubt)} could be {plain['point'][doubt]} or "
                    f"{plain['comma'][doubt]}; pass --decimal point or --decimal comma"
                )
            notes.append(
                f"{quote(doubt)} was read as {plain['point'][doubt]}; "
                "if its comma is a decimal mark, pass --decimal comma."
            )
    if misfit := next((cell for cell in differing if plain[decimal][cell] is None), None):
        raise InputError(
            f"{place(misfit)}: {quote(misfit)} does not fit the table's decimal {decimal}; "
            "write all numbers in one style"
        )
    changes = {cell: new for cell, new in plain[decimal].items() if new and new != cell}
    if blanks := [cell for cell in cells if cell.casefold() in _MISSING]:
        changes |= dict.fromkeys(blanks, "")
        notes.append(
            f"Where a number belongs, {listing(list(map(quote, blanks)))} counts as empty."
        )
    rewritten = {
        name: [changes.get(c, c) for c in table.columns[name]] for name in names if changes
    }
    return replace(table, columns={**table.columns, **rewritten}, notes=notes)
