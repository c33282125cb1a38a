# Shared by the run scripts: installs what is missing, then configures and builds a preset.
# All chatter goes to standard error, and standard input is left for the program.
# shellcheck shell=bash

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
jobs=$(getconf _NPROCESSORS_ONLN)

base_packages=(g++ cmake ninja-build libboost-dev)
command_packages=(libcli11-dev nlohmann-json3-dev libgmp-dev libmpfr-dev libfplll-dev)
mpi_packages=(libopenmpi-dev openmpi-bin)
example_packages=("${base_packages[@]}" "${command_packages[@]}" "${mpi_packages[@]}")
test_packages=("${example_packages[@]}" libgtest-dev libtommath-dev libntl-dev libflint-dev git pkg-config
  clang lld pari-gp)
bench_packages=("${base_packages[@]}" libbenchmark-dev libgmp-dev libmpfr-dev libfplll-dev git)
peer_packages=(libflint-dev libntl-dev libpari-dev fflas-ffpack libgivaro-dev libopenblas-dev)

# Prints the version that the headers state, as MAJOR.MINOR.PATCH.
library_version() {
  awk '/^#define INTCODES_VERSION_/ { print $3 }' "$root/include/intcodes/version.hpp" | paste -sd. -
}

# Runs a command while no other run script of this checkout does, so that pipelines of them work.
alone() {
  mkdir -p "$root/build"
  (
    if command -v flock >/dev/null; then flock 9; fi
    "$@" 9>&-
  ) 9>"$root/build/lock" </dev/null >&2
}

# Installs those of the Debian packages named that are missing. Without apt, or without the right to
# use it, says what to install and lets the build try its luck.
install_packages() {
  local package missing=() as_root=()
  if ! command -v apt-get >/dev/null; then
    echo "If the build fails, install your system's equivalents of: $*"
    return
  fi
  for package; do
    dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' ||
      missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  echo "Installing ${missing[*]}"
  "${as_root[@]}" apt-get update -qq || true
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null ||
    echo "That failed. Please install: ${missing[*]}"
}

# configure PRESET [PROGRAM]: CMake looks again for what it did not find if the system's packages
# have changed, whoever changed them, or if PROGRAM has never been built.
configure() {
  local made=$root/build/$1/build.ninja
  if [ ! -f "$made" ] || [ ! -f "${2:-$made}" ] || [ /var/lib/dpkg/status -nt "$made" ]; then
    (cd "$root" && cmake --preset "$1" --log-level=WARNING >/dev/null) && touch "$made"
  fi
}

# build PRESET [TARGET...]
build() {
  configure "$1" &&
    ninja -C "$root/build/$1" -k 0 -j "$jobs" "${@:2}" | sed -u '/^ninja: \(Entering\|no work\)/d'
}
