# shellcheck shell=bash
# Sourced by a test script whose first argument is the tool. Moves to a scratch folder, with `orme` on the path.
set -euo pipefail
# shellcheck disable=SC2034  # for the scripts that source this
root=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
PATH=$(dirname "$(realpath "$1")"):$PATH
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

fail() {
    echo "FAILED: $*" >&2
    exit 1
}
