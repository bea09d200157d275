# shellcheck shell=bash disable=SC2034
# The Debian and Ubuntu packages that each job needs. The scripts beside this file source it.

# shellcheck source=ci/cbios.sh
source "$(dirname "${BASH_SOURCE[0]}")/cbios.sh"
# shellcheck source=ci/sources.sh
source "$(dirname "${BASH_SOURCE[0]}")/sources.sh"

BUILD_PACKAGES=(gcc libc6-dev meson ninja-build pkg-config python3 cbios liblua5.4-dev libcjson-dev libstb-dev
  nettle-dev libexpat1-dev zlib1g-dev libuchardet-dev lua-luassert lua-say)
DEMO_PACKAGES=("${BUILD_PACKAGES[@]}" pasmo sdcc)
BENCH_PACKAGES=("${DEMO_PACKAGES[@]}" openmsx python3-pil)
RELEASE_PACKAGES=("${BUILD_PACKAGES[@]}" dpkg-dev)
CROSS_PACKAGES=(gcc libc6-dev meson ninja-build python3 cbios lua-luassert lua-say dpkg-dev)
WINDOWS_PACKAGES=("${CROSS_PACKAGES[@]}" gcc-mingw-w64-x86-64-win32 g++-mingw-w64-x86-64-win32 libz-mingw-w64-dev zip)
AARCH64_PACKAGES=("${CROSS_PACKAGES[@]}" g++-aarch64-linux-gnu libc6-dev-arm64-cross)
WINE_PACKAGES=(wine wine64 unzip)
TEST_PACKAGES=("${DEMO_PACKAGES[@]}" python3-pytest python3-pytest-xdist python3-jsonschema python3-yaml python3-pil
  python3-numpy mtools dosfstools libcmocka-dev)
ALL_TEST_PACKAGES=("${TEST_PACKAGES[@]}" openmsx dpkg-dev git python3-junitparser python3-selenium chromium chromium-driver
  fonts-dejavu-core parallel lua5.4 lua-busted man-db python3-mido libgme0 z80asm lcov valgrind xvfb xauth xdotool
  clang gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user locales tzdata python3-pcbasic curl zip unzip)
LINT_PACKAGES=("${BUILD_PACKAGES[@]}" "${WINDOWS_PACKAGES[@]}" clang-format clang-tidy lua-check shellcheck flake8 mypy eslint)

# Debian's own, which is the one that sees the packages above.
PYTHON=/usr/bin/python3

is_installed() {
  dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null | grep -qx installed
}

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

install_missing() {
  local package missing=()
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian or Ubuntu, so no packages were installed. Install your system's equivalents of: $*" >&2
    return
  fi
  for package in "$@"; do
    is_installed "$package" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  echo "Installing with apt-get, as root: ${missing[*]}"
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}"
}

checkout_version() {
  sed -n "s/^  version: '\(.*\)',$/\1/p" meson.build
}

# Where this checkout came from, if others can get it there and the URL holds no password.
public_origin() {
  web_origin | grep '^https:' || true
}

# The same, but plain HTTP will do too, for a download that is checked by its hash.
web_origin() {
  git remote get-url origin 2>/dev/null | grep -E '^https?://[^@]*$' || true
}

# configure FOLDER [MESON OPTION...]. It always looks again, because pasmo, SDCC or a C-BIOS may be new.
configure() {
  local folder=$1 options=("${@:2}")
  get_cbios "$folder"
  [[ -z ${CBIOS_DIR:-} ]] || options+=(-Dcbios_dir="$(realpath "$CBIOS_DIR")")
  [[ ! -f $folder/build.ninja ]] || options+=(--reconfigure)
  meson setup "$folder" "${options[@]}"
}

# build FOLDER [MESON OPTION...]
build() {
  configure "$@"
  meson compile -C "$1"
}
