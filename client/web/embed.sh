#!/bin/sh
# Writes the given files under client/ as the table that server/net/http_assets.c includes.
set -eu

number=0
for file; do
    echo "static const unsigned char file_$((number += 1))[] = {"
    od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
    echo "};"
done

number=0
echo "static const struct asset assets[] = {"
for file; do
    number=$((number + 1))
    checksum=$(cksum <"$file" | tr ' ' -)
    printf '    {"%s", "\\"%s\\"", file_%s, sizeof file_%s},\n' "${file#client/}" "$checksum" $number $number
done
echo "};"
