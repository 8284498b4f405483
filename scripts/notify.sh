#!/bin/sh
# The same as: elves notify
exec node "$(dirname "$0")/elves" notify "$@"
