#!/bin/sh
# Installs what is missing for `desktop`, `firmware` or `test`. It runs before npm's packages exist, hence the shell.
set -eu
cd "$(dirname "$0")/.."

# Each need is PACKAGE or PACKAGE:PROGRAM. Where there is no dpkg, only the programs can be checked.
needs="gcc:cc libc6-dev"
[ "$1" = desktop ] || needs="$needs gcc-arm-none-eabi:arm-none-eabi-gcc libnewlib-arm-none-eabi"
[ "$1" != test ] || needs="$needs git:git lrzsz:sb chromium:chromium python3-serial"

has() { command -v "$1" >/dev/null 2>&1; }

missing=""
for need in $needs; do
  package=${need%:*}
  case $need in
  *:*) has "${need#*:}" && continue ;;
  *) { ! has dpkg-query || dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q ' installed'; } && continue ;;
  esac
  missing="$missing $package"
done

if [ -n "$missing" ]; then
  install="apt-get install -y --no-install-recommends$missing"
  as_root=""
  if [ "$(id -u)" != 0 ]; then
    [ -t 0 ] && as_root="sudo" || as_root="sudo -n"
  fi
  echo "Installing Debian packages:$missing" >&2
  if ! has apt-get || ! $as_root sh -c "apt-get update -qq && DEBIAN_FRONTEND=noninteractive $install -qq" >&2; then
    echo "They could not be installed. On Debian or Ubuntu, run:" >&2
    echo "  sudo apt-get update && sudo $install" >&2
    exit 1
  fi
fi

# A linked node_modules is someone else's to keep up.
if [ ! -L node_modules ] && ! cmp -s package-lock.json node_modules/.installed-lock; then
  echo "Installing npm packages" >&2
  npm ci --include=dev --ignore-scripts --no-audit --no-fund >&2
  cp package-lock.json node_modules/.installed-lock
fi
