"""The names that a file gives its links, such as those of streets. They need not be distinct."""

from uncres.network.attributes import Attributes

_SPELLINGS = ("name", "linkname", "roadname", "streetname")


def name_header(attributes: Attributes) -> str | None:
    """The header of the column that holds the names, if there is one."""
    by_spelling = {"".join(filter(str.isalnum, each.casefold())): each for each in attributes}
    return next((by_spelling[each] for each in _SPELLINGS if each in by_spelling), None)


def link_names(attributes: Attributes, ids: tuple[str, ...]) -> list[str | None]:
    """Each link's name, or None where it has none besides its id."""
    header = name_header(attributes)
    if header is None:
        return [None] * len(ids)
    texts = ["" if cell is None else str(cell).strip() for cell in attributes[header]]
    return [None if text in ("", link) else text for text, link in zip(texts, ids, strict=True)]
