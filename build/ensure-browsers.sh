#!/bin/sh
# Succeeds once the browser tests have a Chromium and a Firefox, installing Debian's where it may.
set -eu

have_any() {
	for browser; do
		if [ -n "$browser" ] && command -v "$browser" >/dev/null; then
			return 0
		fi
	done
	return 1
}

set --
have_any "${CHROMIUM:-}" chromium chromium-browser google-chrome || set -- "$@" chromium
have_any "${FIREFOX:-}" firefox-esr firefox || set -- "$@" firefox-esr
if [ $# = 0 ]; then
	exit 0
fi

if [ "$(id -u)" = 0 ] && command -v apt-get >/dev/null; then
	apt-get update -qq
	DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
	exit 0
fi

cat >&2 <<END
The browser tests need Chromium and Firefox. Install what is missing with

    sudo apt-get install $*

or set CHROMIUM and FIREFOX to the paths of those that you have. Chrome will do for Chromium.
END
exit 1
