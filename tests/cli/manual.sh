#!/usr/bin/env bash
# The commands in docs/tool*.md print what is shown, and no flag is missing from the manual or the man page.
# Usage: tests/cli/manual.sh TOOL
# shellcheck source=tests/cli/shell.sh
source "$(dirname "${BASH_SOURCE[0]}")/shell.sh"

# In a console block, a command follows "$ " and the other lines are its output, where "..." stands for anything.
touch commands expected
awk '/^```console$/ { on = 1; next } /^```/ { on = 0 } !on { next }
     /^\$ / { print substr($0, 3) > "commands"; next } { print > "expected" }' "$root"/docs/tool*.md
[[ -s commands ]] || fail "docs/tool.md shows no command"
# A command that fails says so, which shows as a line too many.
bash commands >printed 2>&1 || true
mapfile -t expected <expected
mapfile -t printed <printed
((${#expected[@]} == ${#printed[@]})) || fail "the manual shows other lines: $(diff expected printed)"
for i in "${!expected[@]}"; do
    pattern=${expected[i]//[/\\[}
    pattern=${pattern//.../*}
    # shellcheck disable=SC2053  # it is a pattern
    [[ ${printed[i]} == $pattern ]] || fail "the manual shows \"${expected[i]}\", but the tool prints \"${printed[i]}\""
done

# The one sh block reads from a broker. Here a function stands in for its client; mosquitto.sh uses the real one.
mosquitto_sub() {
    [[ $* == "-t tanks/#" ]] || return
    awk 'BEGIN { for (minute = 0; minute < 30; ++minute) for (tank = 1; tank <= 5; ++tank)
        printf "{\"time\": %d, \"device\": \"tank-%d\", \"level\": %.3f}\n", 1700000040 + 60 * minute + tank, tank,
            1.5 + sin(minute * tank * tank) / 100 + (tank == 5 && minute >= 20); print "offline" }'
}
export -f mosquitto_sub
awk '/^```/ { inside = $0 == "```sh"; next } inside' "$root"/docs/tool*.md >pipeline
exits 0 "Estimated: 30 rounds, 5 sources" bash -e -o pipefail pipeline
tail -n 1 out | grep -qE '"level":1\.(49|50).*"distrusted":\["tank-5"\]' || fail "the pipeline ended with $(tail -n 1 out)"
grep -q ',tank-5,raised,' alerts.csv || fail "the pipeline raised no alert: $(cat alerts.csv)"
[[ -s tanks.orme ]] || fail "the pipeline saved no state"

flags_in() { grep -oP '^  \K--[a-z-]+' | grep -vx -- --help; }
for flag in $({ orme review --help && orme estimate --help && orme simulate --help; } | flags_in); do
    grep -qF -- "${flag//-/\\-}" "$root/docs/orme.1" || fail "the man page leaves out $flag"
done
# The library's options have a page of their own.
for flag in $({ orme review --help && orme estimate --help | sed '/^Method:/,/^$/d' && orme simulate --help; } | flags_in); do
    grep -qw -- "$flag" "$root"/docs/tool*.md || fail "docs/tool*.md leave out $flag"
done
