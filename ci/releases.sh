# shellcheck shell=bash disable=SC2034
# Downloads a released executable. Its hash comes from this checkout, and never from the server that has the file.

case $(uname -s) in
  # Windows on Arm runs programs for x86-64 too.
  MINGW* | MSYS* | CYGWIN*) SYSTEM=windows-x86_64 ARCHIVE_TYPE=zip EXECUTABLE=msxtest.exe ;;
  *) SYSTEM=$(uname -s | tr '[:upper:]' '[:lower:]')-$(uname -m) ARCHIVE_TYPE=tar.gz EXECUTABLE=msxtest ;;
esac

recorded_hash() {
  tr -d '\r' <ci/releases.sha256 | awk -v name="$1" '$2 == name { hash = $1 } END { print hash }'
}

# download_release REPOSITORY_URL VERSION FOLDER unpacks this system's archive in FOLDER. It fails if there is none to
# download. If the archive has the wrong hash, it ends the script.
download_release() {
  local repository=${1%/} version=$2 folder=$3 expected actual url
  local name=msxtest-$version-$SYSTEM.$ARCHIVE_TYPE
  expected=$(recorded_hash "$name")
  if [[ -z $expected ]]; then
    echo "ci/releases.sha256 has no hash for $name, so it is not downloaded."
    return 1
  fi
  if [[ $repository != http*://* ]]; then
    echo "The repository's web address is not known, so $name is not downloaded. MSXTEST_ORIGIN can give it."
    return 1
  fi

  url=${repository%.git}/releases/download/v$version/$name
  command -v curl >/dev/null || install_missing curl ca-certificates
  if ! curl --fail --silent --show-error --location --retry 2 --connect-timeout 20 --max-time 300 "$url" >"$folder/archive"; then
    echo "Warning: $url could not be downloaded." >&2
    rm -f "$folder/archive"
    return 1
  fi
  actual=$(sha256sum <"$folder/archive" | cut -d ' ' -f 1)
  if [[ $actual != "$expected" ]]; then
    echo "$url has the SHA-256 $actual, but ci/releases.sha256 expects $expected. Nothing was installed." >&2
    echo "Try again. If the hash is still wrong, the file was changed after the release: tell msxtest's maintainers." >&2
    exit 1
  fi

  if [[ $ARCHIVE_TYPE == zip ]]; then
    unzip -q "$folder/archive" -d "$folder" || exit
  else
    tar -xzf "$folder/archive" -C "$folder" || exit
  fi
}
