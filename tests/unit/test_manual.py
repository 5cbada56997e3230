"""The README and docs/ against the product: generated pages, links, and the examples of the reference pages."""

import re
import runpy
import tomllib
from collections import Counter
from urllib.parse import unquote, urlsplit

import pytest
from markdown_it import MarkdownIt

from smi_conformance.profile.model import Profile
from support.product import ROOT, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def tokens(page):
    return MarkdownIt().enable("table").parse(page.read_text(encoding="utf-8"))


def blocks(name, language):
    return [each.content for each in tokens(ROOT / "docs" / name) if each.type == "fence" and each.info == language]


def anchors(page):
    """As GitHub makes them from the headings."""
    found, seen = tokens(page), Counter()
    for heading in (found[index + 1] for index, each in enumerate(found) if each.type == "heading_open"):
        text = "".join(child.content for child in heading.children)
        anchor = re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-")
        yield f"{anchor}-{seen[anchor]}" if seen[anchor] else anchor
        seen[anchor] += 1


def links(page):
    inline = (child for each in tokens(page) for child in each.children or ())
    return [urlsplit(address) for each in inline if (address := each.attrGet("href") or each.attrGet("src"))]


def test_the_generated_pages_are_current():
    files = runpy.run_path(str(ROOT / "tools/renew_docs.py"))["files"]()
    stale = [name for name, text in files.items() if (ROOT / "docs" / name).read_text(encoding="utf-8") != text]
    assert not stale, "Run: python tools/renew_docs.py"


def test_no_link_is_dead():
    known, dead = {page: set(anchors(page)) for page in PAGES}, []
    for page in PAGES:
        for link in (link for link in links(page) if not link.scheme):
            target = (page.parent / unquote(link.path)).resolve() if link.path else page
            if not target.exists() or (link.fragment and link.fragment not in known.get(target, ())):
                dead.append(f"{page.name}: {link.geturl()}")
    assert dead == []


def test_the_readme_leads_to_every_page():
    assert {ROOT / link.path for link in links(PAGES[0])} >= set(PAGES[1:])


def test_the_examples_of_the_profile_are_valid():
    whole, *parts = map(tomllib.loads, blocks("profile.md", "toml"))
    for part in (*parts, *map(tomllib.loads, blocks("opc-ua.md", "toml"))):
        Profile.model_validate(whole | part)


def test_the_example_of_a_feature_prints_what_its_page_shows(tmp_path):
    (tmp_path / "mine.feature").write_text(blocks("features.md", "gherkin")[0], encoding="utf-8")
    done, _ = run(None, tmp_path / "out", "--feature", tmp_path / "mine.feature")
    assert done.returncode == 0 and blocks("features.md", "")[0] in done.stdout


@pytest.mark.parametrize(("language", "name"), [("gherkin", "health.feature"), ("python", "health_steps.py")])
def test_the_example_of_a_step_is_the_one_that_is_shipped(language, name):
    assert blocks("own-steps.md", language)[0] in (ROOT / "examples/own_steps" / name).read_text(encoding="utf-8")
