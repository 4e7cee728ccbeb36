#!/bin/sh
# Add A²THOS to this user's application menu on Linux, and have it open *.a2thos files.
# Usage: install-desktop.sh [PATH OF a2thos]
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}

first_file() {
  for candidate in "$@"; do
    if [ -f "$candidate" ]; then
      printf '%s\n' "$(cd "$(dirname "$candidate")" && pwd)/$(basename "$candidate")"
      return
    fi
  done
  echo "Not found: $*" >&2
  return 1
}

# In the stand-alone folder this script is in _internal, below the program; in a checkout it is in packaging.
[ $# -gt 0 ] || set -- "$here/../a2thos" "$here/../.venv/bin/a2thos" "$(command -v a2thos || true)"
program=$(first_file "$@")
icon=$(first_file "$here/a2thos_gui/_resources/icons/a2thos.svg" "$here/../resources/icons/a2thos.svg")

install -D -m 644 "$icon" "$data/icons/hicolor/scalable/apps/a2thos.svg"
install -D -m 644 "$here/a2thos-mime.xml" "$data/mime/packages/a2thos.xml"
mkdir -p "$data/applications"
# A desktop entry escapes these characters once for the quotes and once more for the value.
quoted=$(printf '%s' "$program" | sed -e 's/["`$\\]/\\&/g' -e 's/\\/\\\\/g' -e 's/%/%%/g')
{
  grep -v '^Exec=' "$here/a2thos.desktop"
  printf 'Exec="%s" %%f\n' "$quoted"
} >"$data/applications/a2thos.desktop"

if command -v update-mime-database >/dev/null; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database >/dev/null; then update-desktop-database "$data/applications"; fi
echo "A²THOS is in the application menu, and runs $program"
