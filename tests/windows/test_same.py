"""The Windows build gives the same hashes, goldens and reports as the Linux build."""
import re
import shutil
import zipfile

import pytest

import wine
from checkout import convert_to_crlf, copy_examples, copy_examples_with_all_kinds_of_golden, files_under
from determinism import DIGEST, PROGRAMS, UNSTEADY, digests
from harness import ROOT, SEEDS, STARFALL

pytestmark = pytest.mark.windows

REPORTS = [word for kind in ("json", "junit", "tap", "html") for word in (f"--{kind}", f"msxtest-out/report.{kind}")]
DURATION = re.compile(rb'("duration": ?|\btime="|duration_ms: )[\d.e+-]+')
PROGRAM = re.compile(rb"(accept it with: ).+? test --update")


def without_host(name, content):
    """These differ: durations, the executable's name in a suggested command, and the root of an absolute path."""
    if name.stem == "report":
        content = PROGRAM.sub(rb"\1", DURATION.sub(rb"\1", content))
    return content.replace(b"Z:/", b"/") if name.suffix in (".info", ".tcl") else content


def take_output(project):
    files = {name: without_host(name, content) for name, content in files_under(project, "msxtest-out").items()}
    shutil.rmtree(project / "msxtest-out")
    return files


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("name", PROGRAMS)
def test_the_determinism_hashes(project, name, seed):
    exe = wine.command(program=wine.WINDOWS_BUILD / "tests/digest.exe")
    on_linux, on_windows = digests(project, name, seed, (DIGEST, "plain"), (exe, "plain"), env=wine.environment())
    assert on_windows == on_linux


def test_the_examples_pass_and_all_output_is_the_same(project, windows):
    copy_examples(project)
    project.write("scripts/examples/unsteady_spec.lua", UNSTEADY)
    arguments = ["test", "-j", 2, "--coverage", "--profile", *REPORTS]
    project.run(*arguments, status=1)
    expected = take_output(project)
    assert {".dsk", ".wav", ".png", ".info", ".out", ".tcl", ".html"} <= {name.suffix for name in expected}
    windows.run(*arguments, status=1)
    tests = windows.read_report("msxtest-out/report.json")["tests"]
    assert [test["name"] for test in tests if test["status"] != "passed"] == ["fails"]
    actual = take_output(windows)
    assert actual.keys() == expected.keys()
    assert [name for name in expected if actual[name] != expected[name]] == []


def test_update_writes_the_same_goldens(project, windows):
    copy_examples_with_all_kinds_of_golden(project)
    for arguments in (["test"], ["batch", "scripts/examples/suite.json"]):
        written = []
        for host in (project, windows):
            host.run(*arguments, "--update", "--golden", "new")
            written.append(files_under(host, "new"))
            shutil.rmtree(host / "new")
        assert written[0] and written[1] == written[0]


def test_a_checkout_with_crlf_passes_and_is_not_rewritten(project, windows):
    copy_examples_with_all_kinds_of_golden(project)
    convert_to_crlf(project)
    goldens = files_under(project, "golden")
    tests = windows.report("test", "-j", 2, "--update")
    assert {golden["status"] for test in tests for golden in test["goldens"]} == {"matched"}
    windows.run("batch", "scripts/examples/suite.json")
    assert files_under(project, "golden") == goldens


def test_lua_reads_and_prints_numbers_alike(project, windows):
    project.write("numbers.lua", """
        print(1e15, 1e100, 2^53, 0.1, -0.0, 1 / 0, -1 / 0, math.maxinteger, 1 << 40, 5e-324)
        print(("%5.2f %g %e %a %x %q %.0f %.0f %.20f"):format(2.675, 1e-5, 12345.678, 1.5, -1, 0.1, 0.5, 2.5, 0.1))
        print(tonumber("0x1p4"), tonumber("1e400"), tonumber("9007199254740993.0"), 7 // 2.0, -7 % 2.5, #string.pack("j", 1))
        print(math.sin(1), math.exp(1), math.log(8, 2), 10 ^ -3 == 0.001, 2 ^ (1 / 12), math.random(1000))
        print(("é"):upper(), ("é"):find("%a"), "a" < "B", utf8.char(0x3042))""")
    assert windows.run("run", "numbers.lua").stdout == project.run("run", "numbers.lua").stdout


def test_prune_keeps_a_golden_that_is_spelled_in_another_case(windows):
    shutil.copy(ROOT / "fixtures/pearls.bas", windows.folder)
    spec = 'it("shows", function() require("msx").boot("pearls.bas"):expect_screen("{}") end)'
    windows.write("game_spec.lua", spec.format("title"))
    windows.run("test", "--update")
    windows.write("game_spec.lua", spec.format("Title"))
    windows.run("test", "--prune")
    assert [path.name for path in files_under(windows, "golden")] == ["title.png"]


def test_a_program_whose_name_windows_forbids_has_its_pictures(windows):
    with zipfile.ZipFile(windows / "pack.zip", "w") as archive:
        archive.writestr("other.rom", STARFALL.read_bytes())
        archive.writestr("Why? ゲーム.rom", STARFALL.read_bytes())
    [test] = windows.report("batch", "pack.zip", "--frames", 5, "--filter", "Why")
    assert test["screen"].endswith("/Why%3F ゲーム.rom/screen.png") and (windows / test["screen"]).exists()
