#!/bin/sh
# Adds the menu entry, the icon and the .retract file type for this user.
# Usage: install-desktop.sh [PROGRAM]    (default: retract-explorer on the PATH)
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
program=$(command -v "${1:-retract-explorer}") || {
    echo "Cannot find ${1:-retract-explorer}: give the path of the program." >&2
    exit 1
}

install -D -m 644 "$here/../resources/retract-explorer.svg" "$data/icons/hicolor/scalable/apps/retract-explorer.svg"
install -D -m 644 "$here/retract-explorer.xml" "$data/mime/packages/retract-explorer.xml"
mkdir -p "$data/applications"
{
    grep -v '^Exec=' "$here/retract-explorer.desktop"
    printf 'Exec="%s" %%F\n' "$(realpath -s "$program")"
} >"$data/applications/retract-explorer.desktop"
if command -v update-mime-database >/dev/null; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database >/dev/null; then update-desktop-database "$data/applications"; fi
