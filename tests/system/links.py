"""Every link in README.md and docs/ leads to a file of the project, and to a heading where it names one."""
import re

from system import ROOT, run_cases

CODE = re.compile(r"^ *```.*?^ *```|`[^`\n]*`", re.M | re.S)
LINK = re.compile(r"\]\((?!https?:)([^)#\s]*)(?:#([^)\s]+))?\)")


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def check_links(page):
    for name, anchor in LINK.findall(CODE.sub("", page.read_text())):
        target = page.parent / name if name else page
        assert target.exists(), f"no such file: {name}"
        assert not anchor or anchor in anchors(target), f"no such heading: {name}#{anchor}"


pages = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
run_cases((str(page.relative_to(ROOT)), check_links, page) for page in pages)
