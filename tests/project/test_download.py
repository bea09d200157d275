"""The workflows and the action download a release from a local server. A tiny project stands in for msxtest's source."""
import hashlib
import os
import platform
import shutil
import subprocess
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
import yaml

from harness import ROOT

pytestmark = pytest.mark.install

VERSION = "7.8.9"
LINUX = f"linux-{platform.machine()}"
MESON_BUILD = f"""project(
  'msxtest',
  version: '{VERSION}',
)
install_data('compiled/msxtest', install_dir: 'bin')
"""


def write_script(path, body):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)


class Forge:
    """Serves a Git repository at /someone/msxtest.git, and its releases where GitHub would have them."""

    def __init__(self, folder, url):
        self.folder, self.url = folder, url
        self.source = folder / "source"
        self.releases = folder / f"served/someone/msxtest/releases/download/v{VERSION}"
        self.bin = folder / "msxtest/bin"
        shutil.copytree(ROOT / "ci", self.source / "ci")
        (self.source / "ci/cbios.py").write_text("")
        (self.source / "meson.build").write_text(MESON_BUILD)
        (self.source / "meson_options.txt").write_text("option('source_url', type: 'string')\n")
        write_script(self.source / "compiled/msxtest", "echo compiled")

    def shell(self, script, status=0, **variables):
        environment = os.environ | {"PATH": f"{self.folder}/tools:{os.environ['PATH']}", "no_proxy": "127.0.0.1"}
        environment.pop("CBIOS_DIR", None)
        done = subprocess.run(["bash", "-eo", "pipefail", "-c", script], cwd=self.source, text=True, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT, env=environment | {name: str(v) for name, v in variables.items()})
        assert done.returncode == status, done.stdout
        return done.stdout

    def release(self, system):
        name = f"msxtest-{VERSION}-{system}"
        executable, kind = ("msxtest.exe", "zip") if system.startswith("windows") else ("msxtest", "gztar")
        write_script(self.folder / name / executable, f"echo downloaded {system}")
        archive = self.releases / os.path.basename(shutil.make_archive(str(self.releases / name), kind, self.folder, name))
        with open(self.source / "ci/releases.sha256", "a") as hashes:
            hashes.write(f"{hashlib.sha256(archive.read_bytes()).hexdigest()}  {archive.name}\n")
        return archive

    def publish(self):
        served = self.folder / "served/someone/msxtest"
        self.shell(f"git init -q && git config user.name test && git config user.email test@localhost && git add . && "
                   f"git commit -qm release && git tag -am release v{VERSION} && git clone -q --bare . '{served}.git' && "
                   f"git -C '{served}.git' update-server-info && mkdir -p '{served}' && cp -r '{served}.git'/* '{served}'")
        return self.shell("git rev-parse HEAD").strip()

    def pretend(self, kernel, processor):
        write_script(self.folder / "tools/uname", f'if [ "$1" = -s ]; then echo {kernel}; else echo {processor}; fi')

    def run_workflow(self, status=0):
        workflow = yaml.safe_load((ROOT / "ci/templates/github.yml.in").read_text().replace(": @", ": "))
        [install] = (step["run"] for step in workflow["jobs"]["test"]["steps"] if step.get("name") == "Install msxtest")
        return self.shell(install, status, MSXTEST_SOURCE=f"{self.url}/someone/msxtest.git", MSXTEST_VERSION=VERSION,
                          PREFIX=self.bin.parent, TMPDIR=self.folder)

    def run_action(self, ref, download="true", status=0):
        install = yaml.safe_load((ROOT / "action.yml").read_text())["runs"]["steps"][0]["run"]
        return self.shell(install, status, RUNNER_TEMP=self.folder, GITHUB_PATH=self.folder / "path", REF=ref, DOWNLOAD=download,
                          GITHUB_ACTION_PATH=self.source, GITHUB_SERVER_URL=self.url, REPOSITORY="someone/msxtest")

    def installed(self):
        [executable] = self.bin.iterdir()
        return self.shell(f"'{executable}'").strip()


@pytest.fixture
def forge(tmp_path):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path / "served")) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield Forge(tmp_path, f"http://127.0.0.1:{server.server_port}")
        server.shutdown()


@pytest.mark.parametrize("kernel, processor, system", [
    ("Linux", "x86_64", "linux-x86_64"), ("Linux", "aarch64", "linux-aarch64"), ("MINGW64_NT-10.0", "x86_64", "windows-x86_64")])
def test_each_runner_gets_its_own_archive(forge, kernel, processor, system):
    for released in ("linux-x86_64", "linux-aarch64", "windows-x86_64"):
        forge.release(released)
    forge.pretend(kernel, processor)
    forge.run_action(f"v{VERSION}")
    assert forge.installed() == f"downloaded {system}"


def test_the_workflow_downloads(forge):
    forge.release(LINUX)
    forge.publish()
    forge.run_workflow()
    assert forge.installed() == f"downloaded {LINUX}"


def test_a_wrong_hash_installs_nothing(forge):
    archive = forge.release(LINUX)
    forge.publish()
    archive.write_bytes(archive.read_bytes() + b"\0")
    assert hashlib.sha256(archive.read_bytes()).hexdigest() in forge.run_workflow(status=1)
    assert not forge.bin.exists()


def test_a_release_without_a_hash_is_compiled(forge):
    forge.release(LINUX)
    (forge.source / "ci/releases.sha256").write_text("")
    forge.publish()
    assert "has no hash" in forge.run_workflow()
    assert forge.installed() == "compiled"


def test_a_copy_of_the_repository_without_the_archive_is_compiled(forge):
    forge.release(LINUX).unlink()
    forge.publish()
    assert "could not be downloaded" in forge.run_workflow()
    assert forge.installed() == "compiled"


def test_the_action_downloads_for_the_commit_of_the_release(forge):
    forge.release(LINUX)
    forge.run_action(forge.publish())
    assert forge.installed() == f"downloaded {LINUX}"


@pytest.mark.parametrize("ref, download", [("main", "true"), ("", "true"), (f"v{VERSION}", "false")])
def test_otherwise_the_action_compiles(forge, ref, download):
    forge.release(LINUX)
    forge.publish()
    forge.run_action(ref, download)
    assert forge.installed() == "compiled"


def test_windows_needs_a_release(forge):
    forge.pretend("MINGW64_NT-10.0", "x86_64")
    assert "cannot be compiled on Windows" in forge.run_action(f"v{VERSION}", status=2)
