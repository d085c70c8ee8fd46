# shellcheck shell=bash
# Set-up and build steps for the scripts of this checkout, which source this file.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
swipl=${SWIPL:-swipl}
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}

has() { command -v "$1" >/dev/null; }

has_header() { "${CXX:-c++}" -std=c++17 -E -x c++ - <<<"#include <$1>" >/dev/null 2>&1; }

# Whether what a Debian package supplies is here already, from that package or from elsewhere.
is_present() {
  case $1 in
    swi-prolog-nox) has "$swipl" ;;
    g++) has "${CXX:-c++}" ;;
    graphviz) has dot ;;
    libgtest-dev) has_header gtest/gtest.h ;;
    libgmock-dev) has_header gmock/gmock.h ;;
    libbenchmark-dev) has_header benchmark/benchmark.h ;;
    *) has "$1" ;;
  esac
}

# require PACKAGE...: installs the missing ones, or says what to install and exits.
require() {
  local package missing=() as_root=()
  if [[ -n ${SWIPL:-} ]] && ! has "$SWIPL"; then
    echo "SWIPL is set to $SWIPL, which is not a program." >&2
    exit 1
  fi
  for package in "$@"; do
    is_present "$package" || missing+=("$package")
  done
  [[ ${#missing[@]} -gt 0 ]] || return 0

  if ! has apt-get; then
    echo "Install these (named as in Debian), then run this again: ${missing[*]}" >&2
    exit 1
  fi
  if [[ $EUID -ne 0 ]]; then
    if ! has sudo; then
      echo "Run this as root, then try again: apt-get install ${missing[*]}" >&2
      exit 1
    fi
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}" >&2
  # One unreachable source fails the update, though the others may have all that is needed.
  quietly "${as_root[@]}" apt-get update || true
  quietly "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install --yes --no-install-recommends "${missing[@]}"
}

# quietly COMMAND...: shows the command's output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1 </dev/null) || {
    printf '%s\n' "$output" >&2
    return 1
  }
}

# configure FOLDER [CMAKE_OPTION...]
configure() {
  quietly cmake -S "$root" -B "$1" -DSWIPL="$(command -v "$swipl")" "${@:2}"
}

# build FOLDER [CMAKE_OPTION...]
build() {
  [[ -d $1 ]] || echo "Building in ${1#"$root"/}; the first time takes a while" >&2
  configure "$@"
  quietly cmake --build "$1" --parallel "$jobs"
}

# run_tests FOLDER [CTEST_OPTION...]
run_tests() {
  (cd "$1" && ctest --output-on-failure --no-tests=error --parallel "$jobs" "${@:2}")
}
