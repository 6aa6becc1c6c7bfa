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

# exits STATUS TEXT COMMAND...: the command ends so, and says TEXT. What it prints is left in out and err.
exits() {
    local status=0
    "${@:3}" >out 2>err || status=$?
    if ((status != $1)) || ! grep -qF -- "$2" err; then fail "${*:3} gave $status, not $1 with \"$2\": $(cat err)"; fi
}

# means "LINE LINE..." ARGUMENT...: the plain means are these lines, to six digits. The summary is left in err.
means() {
    orme estimate --epsilon 0 "${@:2}" >out 2>err || fail "${*:2} failed: $(cat err)"
    local got
    got=$(awk -F, -v OFS=, 'NR > 1 { for (i = 2; i <= NF; ++i) if ($i != "NaN") $i = sprintf("%.6g", $i) } 1' out | paste -sd ' ')
    [[ $got == "$1" ]] || fail "${*:2} gave \"$got\", not \"$1\": $(cat err)"
}

says() { grep -qF -- "$1" err || fail "\"$1\" is not in: $(cat err)"; }
warns_of_nothing() { ! grep -q '^Warning:' err || fail "a needless warning: $(cat err)"; }
refused() { exits 2 "$1" orme estimate "${@:2}"; }
# table FILE ROW...
table() { printf '%s\n' "${@:2}" >"$1"; }

run_tests() {
    local test
    for test in $(compgen -A function "test_${ONLY:-}"); do
        echo "$test"
        "$test"
    done
}
