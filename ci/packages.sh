# shellcheck shell=bash disable=SC2034
# The Debian and Ubuntu packages that each job needs. The scripts beside this file source it.

BUILD_PACKAGES=(gcc libc6-dev meson ninja-build pkg-config python3 cbios liblua5.4-dev libcjson-dev libstb-dev
  nettle-dev)
DEMO_PACKAGES=("${BUILD_PACKAGES[@]}" pasmo)
BENCH_PACKAGES=("${DEMO_PACKAGES[@]}" openmsx python3-pil)
TEST_PACKAGES=("${BENCH_PACKAGES[@]}" python3-pytest python3-pytest-xdist python3-jsonschema)
LINT_PACKAGES=("${BUILD_PACKAGES[@]}" clang-format clang-tidy lua-check shellcheck flake8 mypy)

# Debian's own, which is the one that sees the packages above.
PYTHON=/usr/bin/python3

is_installed() {
  dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null | grep -qx installed
}

install_missing() {
  local package missing=() as_root=()
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian or Ubuntu, so nothing is installed. You need the like of: $*" >&2
    return
  fi
  for package in "$@"; do
    is_installed "$package" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || as_root=(sudo)
  echo "Installing with ${as_root[*]:+sudo }apt-get: ${missing[*]}"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}"
}

# build FOLDER [MESON OPTION...]
build() {
  local folder=$1
  shift
  if [[ ! -f $folder/build.ninja ]]; then
    meson setup "$folder" "$@"
  elif (($#)) || [[ ! -d $folder/fixtures || -z $(find "$folder/fixtures" -name '*.rom') ]]; then
    meson setup --reconfigure "$folder" "$@" # pasmo may be new
  fi
  meson compile -C "$folder"
}
