# shellcheck shell=bash
# Gets Debian's source packages through the system's own apt sources, which are left as they are.

# source_apt FOLDER PROGRAM [ARGUMENT...] runs one of apt's programs with the lists of source packages in FOLDER.
source_apt() {
  "$2" -o Dir::Etc::SourceList=/dev/null -o Dir::Etc::SourceParts="$1/sources" -o Dir::State::Lists="$1/lists" \
    -o Dir::Cache="$1/cache" -o APT::Sandbox::User="$(id -un)" -o Acquire::Retries=2 "${@:3}"
}

list_source_packages() (
  mkdir -p "$1"/{sources,lists/partial,cache}
  shopt -s nullglob
  for file in /etc/apt/sources.lis[t] /etc/apt/sources.list.d/*.{list,sources}; do
    if grep -Eq '(debian|ubuntu|ubuntu-ports)/?( |$)|mirror\+file:' "$file"; then
      sed -E 's/^deb /deb-src /; s/^Types:.*/Types: deb-src/' "$file" >"$1/sources/${file##*/}"
    fi
  done
  source_apt "$1" apt-get -qq update
)

# Lists the source packages of each release of Debian that msxtest supports.
list_debian_releases() {
  local mirror
  # shellcheck disable=SC2016
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | sed -n 1p)
  [[ $mirror ]] || return
  mkdir -p "$1"/{sources,lists/partial,cache}
  printf "deb-src %s %s main\n" "$mirror" bookworm "$mirror" trixie >"$1/sources/debian.list"
  source_apt "$1" apt-get -qq update
}

# unpack_source APT_FOLDER PACKAGE FOLDER. A mirror can list an update before it has its files, so this takes the newest
# version that it does have.
unpack_source() (
  local apt=$1 package=$2 version
  mkdir "$apt/$package" && cd "$apt/$package" || exit
  for version in $(source_apt "$apt" apt-cache showsrc --only-source "$package" | sed -n 's/^Version: //p' | sort -urV); do
    if source_apt "$apt" apt-get -qq source --only-source "$package=$version" >log 2>&1; then
      mv "$package"-*/ "$3"
      echo "Unpacked the source of $package $version."
      exit
    fi
    echo "Warning: apt could not get the source of $package $version." >&2
  done
  [[ ! -f log ]] || cat log >&2
  exit 1
)

# get_sources FOLDER PACKAGE... unpacks each package that is not yet there as FOLDER/PACKAGE.
get_sources() (
  local folder package
  folder=$(realpath -m "$1")
  apt=$(mktemp -d)
  trap 'rm -rf "$apt"' EXIT
  mkdir -p "$folder"
  for package in "${@:2}"; do
    [[ ! -d $folder/$package ]] || continue
    [[ -d $apt/own ]] || list_source_packages "$apt/own"
    unpack_source "$apt/own" "$package" "$folder/$package" && continue
    echo "Warning: apt's mirror lacks this system's source of $package, so that of another release of Debian is tried." >&2
    [[ -d $apt/other ]] || list_debian_releases "$apt/other" || true
    unpack_source "$apt/other" "$package" "$folder/$package" && continue
    echo "The source package $package could not be downloaded. Check that apt's mirror offers source packages." >&2
    exit 1
  done
)

# configure_cross HOST FOLDER [MESON OPTION...] sets up a build for windows or aarch64. FOLDER keeps the sources.
configure_cross() {
  local host=$1 folder=$2 sources packages=(lua5.4 cjson nettle expat uchardet libstb)
  sources=$(realpath -m "$folder/sources")
  [[ $host == windows ]] || packages+=(zlib)
  get_sources "$sources" "${packages[@]}"
  # Lua expects only C89 of Windows, and would then round math.log(x, 2) differently. mingw-w64 has C99.
  if grep -q '^#define LUA_USE_C89' "$sources/lua5.4/src/luaconf.h"; then
    sed -i '/^#define LUA_USE_C89/d' "$sources/lua5.4/src/luaconf.h"
  fi
  configure "$folder" --cross-file "ci/cross/$host.ini" -Dlibrary_sources="$sources" "${@:3}"
}
