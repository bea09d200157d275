"""The examples of the Lua reference are run, and the manual's links lead somewhere."""
import re

import pytest

from harness import BUILD, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
WITH_EXAMPLES = {"lua", "text", "code", "c", "failures", "input", "sound", "dos", "busted", "bios", "basic",
                 "basic-machine-code"}
EXAMPLES = {f"{name}-{number}": code for name in sorted(WITH_EXAMPLES)
            for number, code in enumerate(re.findall(r"```lua\n(.*?)```", (ROOT / "docs" / f"{name}.md").read_text(), re.S))
            if not code.startswith("return")}


def links_of(page):
    return re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text())


def test_the_examples_and_links_are_found():
    """The README lists every page."""
    assert {name.rsplit("-", 1)[0] for name in EXAMPLES} == WITH_EXAMPLES
    assert {ROOT / target for target, _ in links_of(PAGES[0])} >= set(PAGES[1:])


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example(game, name):
    for path in (BUILD / "fixtures").glob("[mps]*.*"):
        game.write(path.name, path.read_bytes())
    game.write("disk1/part1.bas", '10 PRINT "PART 1"')
    game.write("disk2/part2.bas", '10 PRINT "PART 2"')
    code = EXAMPLES[name]
    game.spec(code if code.startswith("describe") else
              f'it("x", function() local m = boot("msx1") m:wait_text("PUSH SPACE") m:run(2)\n{code} end)')
    game.run("test")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, anchor in links_of(page):
        path = page.parent / target if target else page
        assert path.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]
