"""The source is laid out as docs/architecture.md says: dependencies point one way, and only os/ knows the host."""
import functools
import re
import subprocess
from pathlib import Path

import pytest

from harness import BUILD, ROOT

SOURCE = ROOT / "src"
FILES = sorted(path.relative_to(SOURCE) for path in SOURCE.rglob("*") if path.suffix in (".c", ".h", ".inc"))
MOST_FILES_IN_A_FOLDER = 40

# From the top down. A folder may use only those on later lines, and itself.
LAYERS = [
    "commands", "runner", "golden", "report", "lua", "debug", "session",
    "systems",
    "systems/msx", "systems/msx/media", "systems/msx/rules", "systems/msx/inspect", "systems/msx/firmware",
    "systems/msx/board", "systems/msx/mappers", "systems/msx/launch", "systems/msx/listing", "systems/msx/math",
    "systems/msx/models",
    "computer", "sound", "sight", "image", "chips", "formats", "os", "base",
]

# What a folder must not reach, though it lies below.
FORBIDDEN = {
    **dict.fromkeys(["runner", "golden", "debug", "session"], ["systems"]),
    "report": ["lua", "debug", "session", "systems", "computer", "chips"],
    "chips": ["formats", "os"],
}

ISO_C = """assert complex ctype errno float inttypes limits math setjmp stdalign stdarg stdbool stddef stdint stdio stdlib
    string""".split()
LIBRARIES = "cJSON expat lauxlib lua lualib stb_image stb_image_write uchardet zlib".split()
# The headers of ISO C declare these too.
HOST_FUNCTIONS = """getenv setenv system popen realpath mkstemp mkdtemp fileno fdopen fmemopen open_memstream strdup strndup
    strsep strtok_r strcasestr memmem asprintf vasprintf getline qsort_r strcasecmp strncasecmp strnlen
    stpcpy memrchr mempcpy strchrnul""".split()
# Each pattern is code that gives another result on another host, and each text says what to use.
UNPORTABLE = {
    r"(qsort|bsearch)\(": "base/sort.h",
    r"(strtou?l|ato[ilf]|labs|lround|lrint|__builtin_(clz|ctz|popcount)l)\(": "the form for long long",
    r"(?<!long )long\b(?! long)|U?LONG_M(AX|IN)\b|\d+U?L\b": "a type of <stdint.h>",
    r"(c?(exp|log|pow|a?(sin|cos|tan)h?)|exp2|expm1|log2|log10|log1p|atan2|hypot|cbrt|cabs|carg)[fl]?\(|M_PI\b":
        "base/fixed.h or base/phasor.h",
    r"(fopen|freopen|remove|rename|tmpfile|tmpnam|fseek|ftell|strerror|perror|gzopen|stbi_(load|info|write_png)"
    r"|luaL_(load|do)filex?)\(": "os/file.h",
    r"(setlocale|strcoll|mbs?towcs?|wcs?tombs?|s?rand|sscanf)\(|wchar_t\b": "base/text.h, or code of our own",
    r"(_WIN(32|64)|__MINGW\d+__|__APPLE__|__linux__|__unix__|_GNU_SOURCE|MSXTEST_LINUX_EXTRAS)\b": "a function of os/",
}
# Lua's format %U takes a long.
ALLOWED = [(Path("lua/systems/msx/input.c"), "long")]


def text_of(path):
    return (SOURCE / path).read_text()


@functools.cache
def includes(path):
    return [Path(name) for name in re.findall(r'^# *include "(.*)"', text_of(path), re.M)]


def reached_from(path, edges=includes):
    """All that it includes, also through other headers."""
    reached, waiting = set(), [path]
    while waiting:
        new = set(edges(waiting.pop())) - reached
        reached |= new
        waiting += new
    return reached


def layer_of(path):
    """The innermost layer that holds it. A new folder in src or in a system needs its line in LAYERS."""
    layer = max((layer for layer in LAYERS if path.is_relative_to(layer)), key=len, default=None)
    assert layer and (layer not in ("systems", "systems/msx") or path.parent == Path(layer)), f"{path} is in no layer"
    return layer


def test_every_file_is_in_a_layer_and_every_layer_has_files():
    assert {layer_of(path) for path in FILES} == set(LAYERS)


def test_a_folder_reaches_only_those_below_it():
    assert [(path, header) for path in FILES for header in reached_from(path)
            if LAYERS.index(layer_of(header)) < LAYERS.index(layer_of(path))] == []


@pytest.mark.parametrize("folder", FORBIDDEN)
def test_a_folder_stays_away_from(folder):
    assert [(path, header) for path in FILES if path.is_relative_to(folder) for header in reached_from(path)
            if header.parts[0] in FORBIDDEN[folder]] == []


def test_the_shared_bindings_know_no_system():
    shared = [path for path in FILES if path.parent == Path("lua")]
    assert shared
    assert [(path, header) for path in shared for header in reached_from(path) if "msx" in header.parts] == []


def test_the_bindings_use_each_other_in_no_circle():
    """A source file and its header count as one."""
    def modules_used(module):
        files = [path for path in FILES if path.with_suffix("") == module]
        return {header.with_suffix("") for path in files for header in includes(path)} - {module}

    modules = {path.with_suffix("") for path in FILES if path.is_relative_to("lua")}
    assert len(modules) > 10
    assert sorted(module for module in modules if module in reached_from(module, modules_used)) == []


def test_only_os_knows_the_host():
    outside = [path for path in FILES if not path.is_relative_to("os")]
    assert [(path, name) for path in outside for name in re.findall(r"^# *include <(.*)\.h>", text_of(path), re.M)
            if name not in ISO_C + LIBRARIES and not name.startswith("nettle/")] == []
    call = re.compile(rf"(?<![\w.>])({'|'.join(HOST_FUNCTIONS)})\(")
    assert call.search('x = getenv("A")')
    assert [(path, name) for path in outside for name in call.findall(text_of(path))] == []


def unportable_in(source):
    """Each such piece of code, with what to use in its place. Comments and literals are not searched."""
    code = re.sub(r"""//.*|"(\\.|[^"\\\n])*"|'(\\.|[^'\\\n])+'""", "", source)
    return [(found[0], advice) for pattern, advice in UNPORTABLE.items()
            for found in re.finditer(rf"(?<![\w.>])(?:{pattern})", code)]


@pytest.mark.parametrize("code", ["qsort(a, 1, 1, f);", "x = strtoul(s, 0, 10);", "unsigned long x;", "x = 1UL << 40;",
                                  "long double x;", "x = pow(2, y);", 'f = fopen("a", "r");', "#ifdef _WIN32"])
def test_unportable_code_is_recognised(code):
    assert len(unportable_in(code)) == 1
    assert unportable_in(f"long long x; // {code}") == []


def test_no_result_depends_on_the_c_library():
    assert [(path, code, advice) for path in FILES if not path.is_relative_to("os")
            for code, advice in unportable_in(text_of(path)) if (path, code) not in ALLOWED] == []


def test_git_changes_no_line_ends():
    """Windows's Git converts text by default. That would break the shell scripts, and change files that are put on disks."""
    rules = [line.split() for line in (ROOT / ".gitattributes").read_text().splitlines() if line and line[0] != "#"]
    assert rules[0] == ["*", "text=auto", "eol=lf"]
    assert all(rule[1:] in (["-text"], ["binary"]) for rule in rules[1:])


@pytest.mark.parametrize("top", ["src", "tests"])
def test_no_folder_is_crowded(top):
    folders = [ROOT / top, *(path for path in (ROOT / top).rglob("*") if path.is_dir() and path.name != "__pycache__")]
    counts = {folder: sum(path.is_file() for path in folder.iterdir()) for folder in folders}
    assert {folder: count for folder, count in counts.items() if count > MOST_FILES_IN_A_FOLDER} == {}


# A sanitizer adds data of its own.
@pytest.mark.long
def test_the_machine_has_no_mutable_globals_and_does_no_io():
    folders = ["chips", *(f"systems/msx/{name}" for name in ("board", "firmware", "mappers", "models"))]
    sources = [path for path in FILES if path.suffix == ".c" and any(map(path.is_relative_to, folders))]
    objects = [BUILD / "src/libmsxtest.a.p" / ("_".join(path.parts) + ".o") for path in sources]
    symbols = subprocess.check_output(["objdump", "--syms", *objects], text=True)
    assert " O .rodata" in symbols and "*UND*" in symbols
    assert re.findall(r".* O \.(?:data|bss)(?!\.rel\.ro).*", symbols) == []
    outside = r"f?printf|f?puts|f?open|f?write|getenv|time|rand|clock_\w+|file_read|file_write"
    assert re.findall(rf"\*UND\*.* _*(?:{outside})(?:_chk|64)?$", symbols, re.M) == []
