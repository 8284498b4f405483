#!/bin/sh
# The same as: elves preflight
exec node "$(dirname "$0")/elves" preflight "$@"
