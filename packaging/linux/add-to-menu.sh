#!/bin/sh
# Puts the bundle in this user's menu, and lets it open .workbench files. With --remove, takes it out again.
set -eu

here=$(dirname "$(readlink -f "$0")")
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/alignment-workbench.desktop
type=$data/mime/packages/alignment-workbench.xml
icon=$data/icons/hicolor/scalable/apps/alignment-workbench.svg

if [ "${1:-}" = --remove ]; then
    rm -f "$entry" "$type" "$icon"
    outcome="Alignment Workbench is no longer in the menu."
else
    install -D -m 644 "$here/alignment-workbench.xml" "$type"
    install -D -m 644 "$here/_internal/workbench/resources/icon.svg" "$icon"
    mkdir -p "$data/applications"
    # A desktop entry unescapes its command twice, and reads % as a placeholder.
    program=$(printf '%s' "$here/workbench" | sed 's/["`$\\]/\\&/g; s/\\/\\\\/g; s/%/%%/g')
    { grep -v '^Exec=' "$here/alignment-workbench.desktop"; printf 'Exec="%s" %%f\n' "$program"; } >"$entry"
    outcome="Alignment Workbench is in the menu. Run this again if you move its folder."
fi
if command -v update-mime-database >/dev/null && [ -d "$data/mime" ]; then
    update-mime-database "$data/mime"
fi
if command -v update-desktop-database >/dev/null && [ -d "$data/applications" ]; then
    update-desktop-database "$data/applications"
elif [ -x "$here/workbench" ] && [ -f "$entry" ] && command -v gio >/dev/null; then
    gio mime application/x-alignment-workbench alignment-workbench.desktop >/dev/null
fi
echo "$outcome"
