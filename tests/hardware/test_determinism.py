"""The same state, pictures and sound, whatever built msxtest, wherever it runs, and whoever looks on."""
import os
import shutil
import subprocess

import pytest

from determinism import DIGEST, PROGRAMS, UNSTEADY, digests
from harness import BUILD, ROOT, SEEDS, timeless


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("name", PROGRAMS)
def test_instrumentation_and_snapshots_change_nothing(project, name, seed):
    plain, watched, restoring = digests(project, name, seed, *((DIGEST, manner) for manner in ("plain", "watched", "restoring")))
    assert watched == plain and restoring == plain


def build_core(project, compiler):
    """Without the libraries, which Debian has only for the host. What calls them is not reached, so it may stay unresolved."""
    sources = [path for folder in ("base", "chips", "computer", "debug", "formats", "os", "session", "sound", "systems")
               for path in (ROOT / "src" / folder).rglob("*.c")
               if path.name not in ("sha1.c", "replay.c", "xml.c") and "windows" not in path.relative_to(ROOT).parts]
    headers = subprocess.check_output("pkg-config --cflags libcjson uchardet".split(), text=True).split()
    subprocess.run([*compiler.split(), "-std=gnu11", "-D_XOPEN_SOURCE=700", "-ffp-contract=off", "-DWITHOUT_LIBRARIES",
                    f"-I{ROOT}/src", *headers, *sources,
                    ROOT / "src/image/picture.c", BUILD / "src/cbios.c", ROOT / "tests/hardware/digest.c", "-static", "-lm",
                    "-Wl,--unresolved-symbols=ignore-all", "-o", project / "digest"], check=True)
    return project / "digest"


@pytest.mark.long
@pytest.mark.parametrize("compiler, runner", [
    ("gcc -O0", []), ("clang -O2", []), ("aarch64-linux-gnu-gcc -O1", ["qemu-aarch64"])])
def test_another_build(project, compiler, runner):
    other = [*runner, build_core(project, compiler)]
    for seed in SEEDS:
        for name in PROGRAMS:
            ours, theirs = digests(project, name, seed, (DIGEST, "plain"), (other, "plain"))
            assert theirs == ours, name


@pytest.mark.tools
def test_another_place_and_number_of_workers(project):
    """Turkish has a decimal comma, and an i whose capital is not I. Kiritimati is 14 hours ahead."""
    for name in ("scripts", "golden", "fixtures"):
        shutil.copytree(ROOT / name, project / name)
    (project / "build").symlink_to(BUILD)
    project.write("scripts/examples/unsteady_spec.lua", UNSTEADY)
    subprocess.run(["localedef", "-i", "tr_TR", "-f", "ISO-8859-9", project / "tr_TR"], check=True)
    abroad = os.environ | {"LOCPATH": str(project.folder), "LC_ALL": "tr_TR", "TZ": "Pacific/Kiritimati"}
    assert subprocess.check_output("/usr/bin/printf %.1f 1; date +%z", shell=True, env=abroad) == b"1,0+1400\n"

    def results(jobs, environment):
        project.run("test", "-j", jobs, "--json", "report.json", env=environment, status=1)
        files = {path: path.read_bytes() for path in (project / "msxtest-out").rglob("*") if path.is_file()}
        shutil.rmtree(project / "msxtest-out")
        os.utime(project / "scripts/examples/scores_disk/SCORES.TXT", (0, 10 ** 9 * jobs))
        return timeless(project.read_report()["tests"]), files

    at_home = results(1, os.environ | {"LC_ALL": "C", "TZ": "UTC"})
    assert [test["name"] for test in at_home[0] if test["status"] == "failed"] == ["fails"]
    assert {".dsk", ".wav", ".png"} <= {path.suffix for path in at_home[1]}
    assert results(2, abroad) == at_home and results(5, abroad) == at_home


def test_old_contents_of_the_heap_change_nothing(game):
    """With this variable, glibc fills each new block of memory with one byte."""
    def results(filler):
        game.run("batch", "game.rom", "--frames", 30, "--trace", "--json", "report.json",
                 env=os.environ | {"MALLOC_PERTURB_": str(filler)})
        return timeless(game.read_report()["tests"])

    usual = results(0)
    assert usual[0]["filmstrip_frames"]
    assert results(1) == usual and results(254) == usual
