#!/bin/sh
# get-jansson.sh FOLDER: unpacks the source of Debian's jansson there. apt is given lists of its own for that, so the
# machine's settings stay as they are and root is not needed.
set -eu
folder=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# A line reads: libjansson4 | 2.14-2 | ADDRESS bookworm/main amd64 Packages
apt-cache madison libjansson4 | awk '{ sub("/", " ", $6); print "deb-src", $5, $6; exit }' >"$work/sources.list"
if [ ! -s "$work/sources.list" ]; then
    echo "apt does not know jansson. Run apt-get update, or give its unpacked source as JANSSON=FOLDER." >&2
    exit 1
fi

mkdir -p "$work/lists/partial" "$work/cache" "$folder"
own_apt() {
    (cd "$work" && apt-get -qq -o Dir::Etc::SourceList="$work/sources.list" -o Dir::Etc::SourceParts=/dev/null \
        -o Dir::State::Lists="$work/lists" -o Dir::Cache="$work/cache" -o Acquire::Retries=3 \
        -o APT::Sandbox::User="$(id -un)" "$@")
}
own_apt update
own_apt source --download-only jansson
tar -x -m -f "$work"/jansson_*.orig.tar.gz --strip-components=1 -C "$folder"
# Its configure script would write this; engine.mk gives what matters as flags.
: >"$folder/src/jansson_private_config.h"
