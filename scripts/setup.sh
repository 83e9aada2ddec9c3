# Sourced by the other scripts. Everything here talks on standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

build_packages=(g++ cmake ninja-build libfmt-dev libcli11-dev nlohmann-json3-dev zlib1g-dev
  libarchive-dev libexpat1-dev libmetis-dev)
test_packages=(libgtest-dev libboost-context-dev python3-venv python3-dev)

install_missing() {
  command -v dpkg-query >/dev/null || return 0 # elsewhere, CMake names what it lacks
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  echo "Installing missing packages: ${missing[*]}"
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq || echo "Could not refresh the package lists; trying anyway."
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
} </dev/null >&2

# Shows a command's output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1 </dev/null) || { echo "$output" >&2; return 1; }
}

# Makes build/venv, with the Python packages that the tests need.
prepare_venv() {
  local venv=$root/build/venv
  cmp -s "$root/tests/requirements.txt" "$venv/requirements.txt" && return 0
  echo "Installing the tests' Python packages in build/venv" >&2
  quietly /usr/bin/python3 -m venv "$venv"
  quietly "$venv/bin/pip" install --no-compile -r "$root/tests/requirements.txt"
  cp "$root/tests/requirements.txt" "$venv/"
}
