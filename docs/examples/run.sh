#!/bin/sh
# What `make run` does: starts the daemon, plays the example, writes its picture, and serves the editor.
set -eu
build=${1:-build}
database=${DATABASE:-layoutd.db}
scratch=$(mktemp -d)
daemon=
trap '[ -z "$daemon" ] || { kill "$daemon" 2>/dev/null && wait "$daemon"; } || :; rm -r "$scratch"' EXIT
trap 'exit 0' INT TERM HUP
mkfifo "$scratch/output"

# Sets tcp and http from the line that the daemon prints once it is ready.
start() {
    "$build/layoutd" --db "$database" --quiet "$@" >"$scratch/output" &
    daemon=$!
    read -r _ _ tcp http <"$scratch/output"
}

# The usual ports may be taken.
start 2>/dev/null || start --listen 127.0.0.1:0 --http 127.0.0.1:0
export LAYOUTD_ADDRESS="${tcp#tcp=}" LAYOUTD_TOKEN_FILE=

# What an earlier run left stays in the graph's history.
"$build/layoutctl" revert orders 0 --quiet 2>/dev/null || :
pause=0
[ ! -t 1 ] || pause=0.4
"$build/layoutctl" edit orders "$(dirname "$0")/orders.layout" --echo --pause "$pause"
"$build/layoutctl" export orders -o "$build/orders.svg"

cat <<END

The picture is in $build/orders.svg, and the graph with its history in $database.
Go on typing:  $build/layoutctl --connect $LAYOUTD_ADDRESS edit orders
Or drag:       http://${http#http=}/?graph=orders
END
[ "${SERVE:-yes}" = yes ] || exit 0
echo "Serving the editor until Ctrl-C."
wait "$daemon"
