"""MkDocs hooks that add the files outside docs/ to the site, and keep links to them working.

Links are written for a view of the repository, where the README lies one folder above the pages.
On the site they all lie side by side.
"""

import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page
from pygments.formatters import HtmlFormatter

ROOT = Path(__file__).parents[2]
ROOT_PAGES = ("README.md", "CHANGELOG.md", "CONTRIBUTING.md")
# Pages link to these, so the site offers them as they are.
DOWNLOADS = ("LICENSE", "notebooks/*.ipynb")

LINK_INTO_DOCS = re.compile(r"(?<=\]\()docs/")
LINK_OUT_OF_DOCS = re.compile(r"(?<=\]\()\.\./")


def on_files(files: Files, config: MkDocsConfig) -> Files:
    for pattern in (*ROOT_PAGES, *DOWNLOADS):
        for path in sorted(ROOT.glob(pattern)):
            name = path.relative_to(ROOT).as_posix()
            files.append(File.generated(config, name, abs_src_path=str(path)))
    colours = HtmlFormatter().get_style_defs(".highlight")
    files.append(File.generated(config, "theme/pygments.css", content=colours))
    return files


def on_page_markdown(markdown: str, page: Page, config: MkDocsConfig, files: Files) -> str:
    name = page.file.src_uri
    if name in ROOT_PAGES:
        return LINK_INTO_DOCS.sub("", markdown)
    if "/" not in name:
        return LINK_OUT_OF_DOCS.sub("", markdown)
    return markdown
