import re
from pathlib import Path

import uncres

REFERENCE = Path(__file__).parent.parent / "docs" / "reference"


def test_every_public_name_is_in_the_reference_once():
    text = "\n".join(page.read_text("utf-8") for page in REFERENCE.glob("*.md"))
    listed = re.findall(r"^::: uncres\.(\w+)$", text, re.MULTILINE)
    assert sorted(listed) == sorted(uncres.__all__)
