#!/bin/sh
# The package's postinst, prerm and postrm. The service is the administrator's to enable, and its graphs are never
# deleted, not even by a purge.
set -e
[ -d /run/systemd/system ] && [ -z "${DPKG_ROOT:-}" ] || exit 0

case "$DPKG_MAINTSCRIPT_NAME $1" in
"postinst configure")
    systemctl daemon-reload
    systemctl try-restart layoutd.service || true
    ;;
"prerm remove") systemctl disable --now layoutd.service || true ;;
"postrm remove") systemctl daemon-reload ;;
esac
