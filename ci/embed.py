"""Turns files into C source for the build: C-BIOS, the Lua library, the HTML report's page, and init's templates."""
import argparse
import hashlib
import sys
from pathlib import Path


def c_string(data: bytes) -> str:
    lines = (data[start:start + 32] for start in range(0, len(data), 32))
    return "\n".join('    "' + "".join(f"\\{byte:03o}" for byte in line) + '"' for line in lines)


def firmware_source(folder: Path, checksums: Path) -> str:
    """Another C-BIOS would change users' goldens, so each file must have its known hash."""
    parts = ['#include "msx/firmware.h"']
    for line in checksums.read_text().splitlines():
        expected, name = line.split()
        path = folder / name
        if not path.is_file():
            sys.exit(f"{path} is missing: install the package cbios, or set -Dcbios_dir=FOLDER")
        data = path.read_bytes()
        if hashlib.sha256(data).hexdigest() != expected:
            sys.exit(f"{path} is not from C-BIOS 0.28 as Debian builds it: "
                     "unpack that package, and set -Dcbios_dir=FOLDER")
        parts.append(f"const uint8_t {path.stem.replace('+', 'plus')}[] =\n{c_string(data)};")
    return "\n".join(parts)


def list_source(symbol: str, files: dict[str, Path]) -> str:
    entries = [f'{{"{name}",\n{c_string(path.read_bytes())}, {path.stat().st_size}}},' for name, path in files.items()]
    return "\n".join(['#include "base/embedded.h"', f"const EmbeddedFile {symbol}[] = {{", *entries, "{NULL, NULL, 0}};"])


def module_name(root: Path, path: Path) -> str:
    return ".".join(path.resolve().relative_to(root.resolve()).with_suffix("").parts)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["firmware", "lua_library", "openmsx_files", "page_files", "templates"])
    parser.add_argument("output", type=Path)
    parser.add_argument("inputs", type=Path, nargs="+", help="the files, or for the firmware their checksums")
    parser.add_argument("--folder", type=Path, help="of the firmware, or of the Lua library")
    args = parser.parse_args()
    if args.what == "firmware":
        source = firmware_source(args.folder, args.inputs[0])
    else:
        source = list_source(args.what, {module_name(args.folder, path) if args.folder else path.name.removesuffix(".in"): path
                                         for path in args.inputs})
    args.output.write_text(source + "\n")


if __name__ == "__main__":
    main()
