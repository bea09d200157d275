"""Runs the Windows build under Wine."""
import fcntl
import os
import shutil
import subprocess
from pathlib import Path

from harness import HANG_SECONDS, ROOT, Project

WINDOWS_BUILD = Path(os.environ.get("MSXTEST_WINDOWS_BUILD", ROOT / "build-windows")).resolve()
EXE = WINDOWS_BUILD / "msxtest.exe"
PREFIX = Path(os.environ.get("WINEPREFIX", WINDOWS_BUILD / "wine")).resolve()

# Wine's server stays for so long after the last program has ended, because starting it takes longer than most tests.
SERVER_IDLE_SECONDS = 30


def why_unusable() -> str | None:
    if not EXE.exists():
        return f"{EXE} has not been built. See docs/installing.md."
    if not shutil.which("wine"):
        return "Wine is not installed."
    return None


def environment(**variables: str) -> dict[str, str]:
    """Wine takes the encoding of file names from the locale. Without the overrides, it would offer to download Mono and Gecko."""
    return os.environ | {"WINEPREFIX": str(PREFIX), "WINEDEBUG": "-all", "LC_ALL": "C.UTF-8",
                         "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe="} | variables


def start_wine() -> None:
    """Makes the prefix if needed. Wine's services must start apart from a test, or they would keep its pipes open."""
    quiet = {"env": environment(), "stdin": subprocess.DEVNULL, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL,
             "cwd": PREFIX, "timeout": HANG_SECONDS}
    PREFIX.mkdir(parents=True, exist_ok=True)
    with open(PREFIX / "tests.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        was_running = subprocess.run(["wineserver", f"--persistent={SERVER_IDLE_SECONDS}"], **quiet).returncode != 0
        if not was_running:
            subprocess.run(["wine", "cmd", "/c", "exit"], check=True, **quiet)


def command(*arguments: object, program: Path | str = EXE) -> list[str]:
    """A command line for subprocess, which also needs `env=environment()`."""
    start_wine()
    return ["wine", str(program), *map(str, arguments)]


def windows_path(path: Path) -> str:
    """The absolute path as a user of Windows would write it. Wine's drive Z: is the host's root."""
    return "Z:" + str(path).replace("/", "\\")


class WindowsProject(Project):
    """A Project whose `run`, `report` and `lua` use msxtest.exe."""

    def __init__(self, folder: Path):
        super().__init__(folder)
        self.program = EXE

    def run(self, *arguments, status=0, cwd=".", env=None, **options):
        """`env` has only the variables to add. The output is decoded as UTF-8, and its line ends are not translated."""
        done = subprocess.run(command(*arguments, program=self.program), cwd=self / cwd, capture_output=True,
                              env=environment(**env or {}), timeout=HANG_SECONDS, **options)
        done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
        assert done.returncode == status, done.stdout + done.stderr
        return done

    def spec(self, body, name="game_spec.lua"):
        return self.write(name, 'local msx = require "msx"; local function boot(machine) return msx.boot '
                          f'{{ media = [[{windows_path(self / "game.rom")}]], machine = machine }} end\n{body}')
