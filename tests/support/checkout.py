"""A copy of the examples, as Git would check them out on Linux or on Windows."""
import shutil

from harness import BUILD, ROOT, Project

TEXT_ENDINGS = {".lua", ".json", ".txt", ".hex", ".sound", ".sym", ".noi", ".cdb", ".c", ".h", ".asm", ".inc", ".bas"}

# The examples have no golden of text or of memory.
MORE_GOLDENS = """\
local msx = require "msx"
it("has goldens of text and memory", function()
  local m = msx.boot { media = "../../build/fixtures/starfall.rom", machine = "msx1" }
  m:wait_text("PUSH SPACE")
  m:expect_text("title")
  m:expect_memory("header", 0x4000, 40)
  assert.are.equal("one\\ntwo\\n", [[
one
two
]])
end)
"""


def copy_examples(project: Project) -> None:
    for name in ("scripts/examples", "golden", "fixtures"):
        shutil.copytree(ROOT / name, project / name)
    shutil.copytree(BUILD / "fixtures", project / "build/fixtures")
    shutil.copy(ROOT / "msxtest.lua", project.folder)


def copy_examples_with_all_kinds_of_golden(project: Project) -> None:
    copy_examples(project)
    project.run("test", project.write("scripts/examples/more_spec.lua", MORE_GOLDENS), "--update")
    assert {path.suffix for path in files_under(project, "golden")} == {".png", ".txt", ".hex", ".sound"}


def convert_to_crlf(project: Project) -> None:
    for path in project.folder.rglob("*"):
        if path.suffix in TEXT_ENDINGS:
            path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))


def files_under(project: Project, folder: str) -> dict:
    return {path.relative_to(project.folder): path.read_bytes() for path in (project / folder).rglob("*") if path.is_file()}
