"""The built pages, joined into one HTML document for printing.

It is printed in one piece, so that Chromium itself numbers the pages and resolves the links.
Each empty `<span class="page-number" data-of="ID">` is filled in once those numbers are known.
"""

import json
import re
from html import escape
from pathlib import Path
from urllib.parse import unquote, urldefrag, urljoin

import yaml
from bs4 import BeautifulSoup, Tag
from typography import K_OUT_OF_N

from relbook import __version__

ROOT = Path(__file__).parents[1]
# The other reference pages are about the software, and are of use only at a computer.
PRINTED_REFERENCE = ("notation", "glossary", "bibliography")
SCREEN_ONLY = ".headerlink, .toctree-wrapper, .relbook-answer, details.hide"
SHORT_LISTING = 12  # lines; a page does not end inside one
BACK_SECTIONS = {"Hint": "Hints", "Solution": "Solutions"}
ABOUT = """
<p>This book is also a set of web pages, where each algorithm can be followed step by step and the
exercises check your answers, and a set of notebooks, where all the code runs. The command
<code>relbook lab</code> opens the notebooks in JupyterLab.</p>
<p>On paper, a stepper shows its last step, and folded code, which mostly draws figures, is left
out. Hints and solutions are at the back. The reference to the library and its commands is on the
web pages.</p>
"""


def printed_pages() -> list[str]:
    """The pages that go into the PDF, in order, as _toc.yml names them."""
    toc = yaml.safe_load((ROOT / "_toc.yml").read_text(encoding="utf-8"))
    names = [toc["root"], *(entry["file"] for part in toc["parts"] for entry in part["chapters"])]
    return [x for x in names if "/reference/" not in x or Path(x).name in PRINTED_REFERENCE]


def document(site: Path) -> str:
    """The whole book, from the folder of its web pages."""
    addresses = {(site / f"{name}.html").as_uri(): Path(name).name for name in printed_pages()}
    chapters = [chapter(site, name, addresses) for name in printed_pages()]
    back = [gather(chapters, kind, title) for kind, title in BACK_SECTIONS.items()]
    for each in chapters:
        unfold(each)
    reference = [each for each in chapters if each["id"] in PRINTED_REFERENCE]
    parts = [each for each in chapters if each["id"] not in PRINTED_REFERENCE] + back + reference
    for number, part in enumerate(parts):
        part["style"] = f"page: part-{number}"
    config = yaml.safe_load((ROOT / "_config.yml").read_text(encoding="utf-8"))
    return f"""<!doctype html>
<html lang="en" data-theme="light">
<head>
<meta charset="utf-8">
<title>{escape(config["title"])}</title>
<link rel="stylesheet" href="{(site / "_static/pygments.css").as_uri()}">
<link rel="stylesheet" href="{(ROOT / "scripts/pdf.css").as_uri()}">
<style>{running_heads(parts)}</style>
<script>window.MathJax = {{options: {{processHtmlClass: "math|output_area"}}}}</script>
<script defer src="{(site / "_static/mathjax/tex-chtml.js").as_uri()}"></script>
</head>
<body class="mathjax_ignore">
{title_page(config["title"], config["author"])}
{contents(parts)}
{"".join(map(str, parts))}
</body>
</html>"""


def element(html: str) -> Tag:
    return BeautifulSoup(html, "html.parser").contents[0]


def page_number(target: str) -> str:
    return f'<span class="page-number" data-of="{target}"></span>'


def chapter(site: Path, name: str, addresses: dict[str, str]) -> Tag:
    """One page's article, with ids and links that hold in the joined document."""
    file = site / f"{name}.html"
    article = BeautifulSoup(file.read_text(encoding="utf-8"), "html.parser").article
    for unwanted in article.select(SCREEN_ONLY):
        unwanted.decompose()
    for anchor in article.select("[id]"):
        anchor["id"] = f"{file.stem}--{anchor['id']}"
    article.attrs = {"id": file.stem}
    for formula in article.select(":is(h1, h2, h3, h4) .math"):
        letters = formula.text.removeprefix(r"\(").removesuffix(r"\)")
        if not re.search(r"[\\^_]", letters):  # a bookmark leaves typeset mathematics out
            formula.replace_with(element(f"<i>{escape(letters)}</i>"))
    for code in article.select("pre"):
        if len(code.text.splitlines()) <= SHORT_LISTING:
            code["class"] = "short"
    for caption in article.select(".cell + .relbook-caption"):
        picture = caption.find_previous(class_="cell_output")
        picture.wrap(element("<figure></figure>")).append(caption)  # no page ends inside one
    for image in article.select("img"):
        image["src"] = urljoin(file.as_uri(), image["src"])
    for link in article.select("a[href]"):
        redirect(link, urljoin(file.as_uri(), link["href"]), addresses)
    return article


def redirect(link: Tag, target: str, addresses: dict[str, str]) -> None:
    """Point a link into the joined document, with a page number if it names no whole chapter."""
    address, fragment = urldefrag(target)
    if not address.startswith("file:"):
        return
    if address not in addresses:
        link.insert_after(" (on the web pages)")
        link.unwrap()
        return
    destination = addresses[address] + (f"--{unquote(fragment)}" if fragment else "")
    link["href"] = f"#{destination}"
    if fragment:
        link.append(element(f'<span class="see"> (p.&nbsp;{page_number(destination)})</span>'))


def gather(chapters: list[Tag], kind: str, title: str) -> Tag:
    """Move each fold of this kind to a part at the back, and link it with its exercise."""
    part = element(f'<article id="{title.lower()}"><h1>{title}</h1></article>')
    for source in chapters:
        folds = source.select(
            f"[id*='--exercise-'] > details:has(> summary:-soup-contains({kind}))"
        )
        if folds:
            name = f"{part['id']}--{source['id']}"
            part.append(element(f'<section id="{name}"><h2>{words(source.h1)}</h2></section>'))
        for number, fold in enumerate(folds, start=1):
            part.contents[-1].append(moved(fold, kind, f"{name}--{number}"))
    return part


def moved(fold: Tag, kind: str, name: str) -> Tag:
    """The fold as an entry for the back. A pointer to the entry takes its place."""
    exercise = fold.find_parent("section")
    heading = words(exercise.find(["h2", "h3", "h4"]))
    back = f'<a href="#{exercise["id"]}">page {page_number(exercise["id"])}</a>'
    entry = element(f'<div id="{name}" class="entry"><p><b>{heading}</b> {back}</p></div>')
    fold.summary.decompose()
    entry.extend(list(fold.contents))
    pointers = fold.find_previous_sibling()
    if pointers.get("class") != ["pointers"]:
        pointers = fold.insert_before(element('<p class="pointers"></p>'))[0]
    pointers.append(element(f'<a href="#{name}">{kind} on page {page_number(name)}. </a>'))
    fold.decompose()
    return entry


def unfold(article: Tag) -> None:
    """Print in its place each fold that has not gone to the back."""
    for fold in article.select("details"):
        fold.summary.replace_with(element(f'<p class="label"><b>{words(fold.summary)}</b></p>'))
        fold.unwrap()


def words(heading: Tag) -> str:
    """A heading's HTML, without its links."""
    copy = element(str(heading))
    for link in copy.select("a"):
        link.unwrap()
    return copy.decode_contents()


def title_page(title: str, author: str) -> str:
    name = K_OUT_OF_N.sub(r'<span class="unbroken">\1</span>', escape(title))
    return (
        f'<header id="title-page"><p class="book-title">{name}</p>'
        f"<p>{escape(author)}</p><p>Version {__version__}</p><footer>{ABOUT}</footer></header>"
    )


def contents(parts: list[Tag]) -> str:
    def line(heading: Tag, target: str) -> str:
        text = f"<span>{words(heading)}</span>{page_number(target)}"
        return f'<a class="level-{heading.name}" href="#{target}">{text}</a>'

    groups = []
    for part in parts:
        is_chapter = part["id"] not in (*PRINTED_REFERENCE, "hints", "solutions")
        sections = part.select("section > h2") if is_chapter else []
        lines = [line(part.h1, part["id"]), *(line(h2, h2.parent["id"]) for h2 in sections)]
        groups.append(f"<div>{''.join(lines)}</div>")
    return f'<nav id="contents"><h1>Contents</h1><div class="list">{"".join(groups)}</div></nav>'


def running_heads(parts: list[Tag]) -> str:
    titles = (json.dumps(part.h1.text, ensure_ascii=False) for part in parts)
    return "\n".join(
        f"@page part-{number} {{ @top-left {{ content: {title}; }} }}"
        for number, title in enumerate(titles)
    )
