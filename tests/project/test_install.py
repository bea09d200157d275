"""Each way to install builds from a copy of the source, which is gone before msxtest is run."""
import os
import shutil
import subprocess

import pytest
import yaml

from harness import BUILD, ROOT

pytestmark = pytest.mark.install


def shell(script, folder, status=0, **variables):
    variables["CFLAGS"] = "-O0"  # these tests build four times, and optimising would double their time
    done = subprocess.run(["bash", "-eo", "pipefail", "-c", script], cwd=folder, capture_output=True, text=True,
                          env=os.environ | {name: str(value) for name, value in variables.items()})
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr


@pytest.fixture
def source(tmp_path_factory):
    folder = tmp_path_factory.mktemp("scratch") / "source"
    shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".git", "build", "build-*", "dist", "msxtest-out"))
    return folder


def path_with(folder):
    return f"{folder}:{os.environ['PATH']}"


def do_the_main_job(game, executable):
    folder = game / executable.parent.name
    folder.mkdir()
    assert "2 passed, 0 failed" in shell("cp ../game.rom . && msxtest init && msxtest --html page.html", folder,
                                         PATH=path_with(executable.parent))


def run_the_example_under_busted(game, prefix):
    shell(f"mkdir example && cd example && cp -r '{ROOT}'/{{golden,msxtest.lua}} . && ln -s '{BUILD}' build && "
          f"mkdir -p scripts/examples && cp '{ROOT}/scripts/examples/starfall_spec.lua' scripts/examples", game.folder)
    busted, modules = "lua5.4 /usr/bin/busted scripts", f"{prefix}/lib/lua/5.4/?.so;;"
    assert " 0 failures / 0 errors" in shell(busted, game / "example", LUA_CPATH=modules)
    goldens = game / "example/golden/scripts/examples/starfall"
    shutil.copy(goldens / "title.png", goldens / "game-over.png")
    assert "pixels differ" in shell(busted, game / "example", 1, LUA_CPATH=modules)
    assert " 0 failures / 0 errors" in shell(busted, game / "example", LUA_CPATH=modules, MSXTEST_UPDATE=1)


def test_the_packages(game, source):
    work, prefix = source.parent, source.parent / "root/usr"
    shell("source/ci/package && rm -rf source && (cd dist && sha256sum -c SHA256SUMS) && tar -xf dist/*.tar.gz", work)
    shell("apt-get install --simulate ./dist/*.deb", work)
    shell("mkdir root && dpkg --root=root --force-depends,not-root,bad-path --log=/dev/null --install dist/*.deb", work)
    do_the_main_job(game, prefix / "bin/msxtest")
    run_the_example_under_busted(game, prefix)
    assert "--shard" in shell("man --warnings -l share/man/man1/msxtest.1.gz 2>warnings && test ! -s warnings", prefix)
    assert shell("source share/bash-completion/completions/msxtest.bash; COMP_WORDS=(msxtest test --sha); COMP_CWORD=2;"
                 "_msxtest; echo $COMPREPLY", prefix) == "--shard\n"
    assert "---@class msx.Machine" in (prefix / "share/msxtest/lua/msx/machine.lua").read_text()
    assert "C-BIOS" in (prefix / "share/doc/msxtest/NOTICE").read_text()

    [static] = work.glob("msxtest-*/msxtest")
    assert "NEEDED" not in shell(f"readelf -d '{static}'", work)
    do_the_main_job(game, static)


def test_the_workflows_install_the_pinned_version_from_git(game, source):
    """The repository has moved on since the tag, to something that does not build."""
    version, prefix = game.run("--version").stdout.split()[1], source.parent / "msxtest"
    shell(f"git init -q && git config user.name test && git config user.email test@localhost && git add . && "
          f"git commit -qm release && git tag v{version} && echo broken > meson.build && git commit -qam later", source)
    assert "no tag v9.9" in shell("ci/install 9.9", source, 2)
    game.run("init", "--from", source.as_uri())
    game.run("init", "--from", source.as_uri(), "--ci", "gitlab")
    github = yaml.safe_load((game / ".github/workflows/msxtest.yml").read_text())
    install, test = (step["run"] for step in github["jobs"]["test"]["steps"] if "run" in step)
    assert yaml.safe_load((game / ".gitlab-ci.yml").read_text())["msxtest"]["script"] == [install, test]
    (source / "tmp").mkdir()
    shell(install, game.folder, PREFIX=prefix, TMPDIR=source / "tmp", **github["env"])
    shutil.rmtree(source)
    assert "2 passed, 0 failed" in shell(test, game.folder, PATH=path_with(prefix / "bin"))

    install, test = (step["run"] for step in yaml.safe_load((ROOT / "action.yml").read_text())["runs"]["steps"][:2])
    shell(install, game.folder, RUNNER_TEMP=source.parent, GITHUB_PATH=game / "path")
    path = path_with((game / "path").read_text().strip())
    assert "1 passed" in shell(test, game.folder, PATH=path, ARGS="test --filter 'first screen' --out '$(touch ran)'")
    assert "unmatched" in shell(test, game.folder, 1, PATH=path, ARGS="test --filter 'first")
    assert not (game / "ran").exists()


def test_the_static_executable_for_aarch64(game, source):
    work = source.parent
    shell("source/ci/package --aarch64 && rm -rf source && (cd dist && sha256sum -c SHA256SUMS) && tar -xf dist/*.tar.gz", work,
          MESON_OPTIONS="-Doptimization=0", MSXTEST_CROSS_BUILD="build-aarch64")
    [static] = work.glob("msxtest-*-linux-aarch64/msxtest")
    assert "NEEDED" not in shell(f"readelf -d '{static}'", work)
    assert "Lua.org" in (static.parent / "licences/lua5.4").read_text()
    game.run("init", "--frames", "100")
    assert "2 passed, 0 failed" in shell(f"qemu-aarch64 '{static}'", game.folder)
