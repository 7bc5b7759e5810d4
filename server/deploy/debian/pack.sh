#!/bin/sh
# pack.sh FOLDER VERSION MAINTAINER: turns what is installed in FOLDER/debian/layoutd into a package beside FOLDER.
set -eu
umask 022
here=$(cd "$(dirname "$0")" && pwd)
cd "$1"
root=debian/layoutd

sed "s|@MAINTAINER@|$3|" "$here/control" >debian/control
printf 'layoutd (%s) unstable; urgency=medium\n\n  * Built from source.\n\n -- %s  %s\n' "$2" "$3" \
    "$(date -R ${SOURCE_DATE_EPOCH:+-d "@$SOURCE_DATE_EPOCH"})" >debian/changelog
gzip -9nc debian/changelog >$root/usr/share/doc/layoutd/changelog.gz
gzip -9n $root/usr/share/man/man*/*
strip $root/usr/bin/*

install -d $root/DEBIAN
for script in postinst prerm postrm; do
    install -m 755 "$here/maintain.sh" "$root/DEBIAN/$script"
done
(cd $root && find lib usr -type f -exec md5sum {} + >DEBIAN/md5sums)
dpkg-shlibdeps $root/usr/bin/*
dpkg-gencontrol -P$root
dpkg-deb --root-owner-group --build $root ..
