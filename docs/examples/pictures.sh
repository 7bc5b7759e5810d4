#!/bin/sh
# What `make pictures` does: draws the pictures of the README and of the manual.
set -eu
build=${1:-build}
examples=$(dirname "$0")
images=$examples/../images
scratch=$(mktemp -d)
mkfifo "$scratch/output"
"$build/layoutd" --db :memory: --listen 127.0.0.1:0 --http off --quiet >"$scratch/output" &
daemon=$!
trap 'kill "$daemon"; rm -r "$scratch"' EXIT
read -r _ _ tcp _ <"$scratch/output"
export LAYOUTD_ADDRESS="${tcp#tcp=}" LAYOUTD_TOKEN_FILE=

# picture GRAPH IMAGE CHANGE...
picture() {
    graph=$1 image=$2
    shift 2
    printf '%s\n' "$@" | "$build/layoutctl" edit "$graph" --quiet
    "$build/layoutctl" export "$graph" -o "$images/$image.svg"
}

# pair NAME DRAWING CHANGE...
pair() {
    name=$1
    picture "$name" "$name-before" "$2"
    shift 2
    picture "$name" "$name-after" "$@"
}

"$build/layoutctl" edit orders "$examples/orders.layout" --quiet
"$build/layoutctl" export orders -o "$images/orders.svg"
for name in claim states chart; do
    "$build/layoutctl" draw "$examples/$name.layout" -o "$images/$name.svg"
done

pair order 'quote -> accept, decline; accept -> ship; decline -> archive' 'order decline, accept'
pair same-layer 'plan -> build -> test -> release; plan -> write -> release' 'same_layer test, write'
pair last-layer 'start -> check -> work -> done; check -> reject' 'last_layer reject'
pair movement 'a -> b -> c; x -> y -> z; a -> y' 'movement c' 'rm b -> c; b -> new -> c'
pair pin 'root -> a, b, c' 'pin b x=260 y=88'
picture hint hint-after 'root -> a, b, c' 'c x=-80 y=88'

leave=$(cat "$examples/leave.layout")
picture leave free-before "$leave"
picture leave-step free-step "$leave" \
    'rm check -> fits; cover "Find\ncover" width=96 height=60 parent=manager; check -> cover -> fits'
picture leave-drop free-drop "$leave" 'book x=610 y=50'
picture leave-layered free-layered "$leave" 'set arrangement=layered'

build_group='group build "Build" direction=LR; fetch parent=build; compile parent=build; link parent=build'
flow='push -> fetch -> compile -> link -> deploy'
picture turned regions-direction "$build_group; $flow; push -> compile"
picture folded regions-collapsed "$build_group; $flow; push -> lint -> deploy" 'build collapsed'
picture folded regions-expanded 'build collapsed=false'
picture wired regions-ports 'set direction=LR routing=orthogonal; group filter "Filter"
port filter:signal side=left sliding; port filter:gain side=left sliding; port filter:out side=right sliding
delay parent=filter; sum parent=filter; scale parent=filter
source -> filter:signal; knob -> filter:gain; filter:out -> sink
filter:signal -> delay -> sum -> scale -> filter:out; filter:signal -> sum; filter:gain -> scale'
parts='a -> b -> c; a -> d -> c; e -> f; g height=120; g -> h; i; j; k -> l, m; n -> o; p; q -> r; s; t -> u; v'
picture packed regions-packed "$parts"
picture row regions-row "set packing=row; $parts"

tangle='a -> d, e; b -> f; c -> g; d -> h; e -> i; f -> j; g -> k'
picture stability stability-before "$tangle"
for stability in 1 0.5; do
    picture "stability-$stability" "stability-$stability" "set stability=$stability; $tangle" 'a -> g; d -> k'
done
