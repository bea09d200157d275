"""Turns files into C source for the build: C-BIOS, and the Lua library."""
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


def library_source(root: Path, files: list[Path]) -> str:
    entries = []
    for path in files:
        name = ".".join(path.resolve().relative_to(root.resolve()).with_suffix("").parts)
        data = path.read_bytes()
        entries.append(f'{{"{name}",\n{c_string(data)}, {len(data)}}},')
    return "\n".join(['#include "lua/bindings.h"', "const EmbeddedModule embedded_modules[] = {",
                      *entries, "{NULL, NULL, 0}};"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["firmware", "library"])
    parser.add_argument("output", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("inputs", type=Path, nargs="+", help="the checksums, or the Lua files")
    args = parser.parse_args()
    source = (firmware_source(args.folder, args.inputs[0]) if args.what == "firmware"
              else library_source(args.folder, args.inputs))
    args.output.write_text(source + "\n")


if __name__ == "__main__":
    main()
