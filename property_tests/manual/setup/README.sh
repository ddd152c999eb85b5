# shellcheck shell=bash
# The real ./run would build the checkout, whichever copy of mpeval is under test.
ln -s "$(command -v mpeval)" run
