"""What Windows reads from the executable before it runs it, and a newcomer's first commands."""
import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
import yaml

from wine import EXE

pytestmark = pytest.mark.windows

MEBIBYTE = 1 << 20


def headers():
    return subprocess.run(["x86_64-w64-mingw32-objdump", "-p", EXE], capture_output=True, text=True, check=True).stdout


def test_the_stack_is_as_large_as_on_linux():
    assert int(re.search(r"SizeOfStackReserve\s+(\w+)", headers())[1], 16) == 8 * MEBIBYTE


def test_the_manifest_asks_for_long_paths_and_utf8():
    [manifest] = re.findall(rb"<assembly .*?</assembly>", EXE.read_bytes(), re.DOTALL)
    settings = ElementTree.fromstring(manifest)
    assert settings.findtext(".//{*}longPathAware") == "true"
    assert settings.findtext(".//{*}activeCodePage") == "UTF-8"


def test_the_executable_alone_sets_up_a_project_that_passes_on_both_hosts(windows, game, tmp_path_factory):
    windows.program = shutil.copy(EXE, tmp_path_factory.mktemp("Program Files"))
    windows.run("init", ".\\game.rom")
    assert "2 passed, 0 failed" in windows.run().stdout
    assert "2 passed, 0 failed" in game.run().stdout
    assert "jobs" in yaml.safe_load((game / ".github/workflows/msxtest.yml").read_text())
