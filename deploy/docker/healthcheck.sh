#!/usr/bin/env bash
# Asks the dashboard's /healthz. It listens on loopback, and the image has no curl.
set -euo pipefail
exec 3<>"/dev/tcp/127.0.0.1/${1:-7780}"
printf 'GET /healthz HTTP/1.0\r\nHost: 127.0.0.1\r\n\r\n' >&3
read -r -t 5 _ code _ <&3
[ "$code" = 200 ]
