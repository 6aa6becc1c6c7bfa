#!/usr/bin/env bash
# The commands in docs/tool.md print what it says they do, and no flag is missing from the manual or the man page.
# Usage: tests/cli/manual.sh TOOL
# shellcheck source=tests/cli/shell.sh
source "$(dirname "${BASH_SOURCE[0]}")/shell.sh"

# In a console block, a command follows "$ " and the other lines are its output, where "..." stands for anything.
touch commands expected
awk '/^```console$/ { on = 1; next } /^```/ { on = 0 } !on { next }
     /^\$ / { print substr($0, 3) > "commands"; next } { print > "expected" }' "$root/docs/tool.md"
[[ -s commands ]] || fail "docs/tool.md shows no command"
bash -e commands >printed 2>&1 || fail "a command of docs/tool.md failed: $(cat printed)"
mapfile -t expected <expected
mapfile -t printed <printed
((${#expected[@]} == ${#printed[@]})) || fail "docs/tool.md shows other lines: $(diff expected printed)"
for i in "${!expected[@]}"; do
    pattern=${expected[i]//.../*}
    # shellcheck disable=SC2053  # it is a pattern
    [[ ${printed[i]} == $pattern ]] || fail "docs/tool.md shows \"${expected[i]}\", but the tool prints \"${printed[i]}\""
done

flags_in() { grep -oP '^  \K--[a-z-]+' | grep -vx -- --help; }
for flag in $({ orme estimate --help && orme simulate --help; } | flags_in); do
    grep -qF -- "${flag//-/\\-}" "$root/docs/orme.1" || fail "the man page leaves out $flag"
done
# The library's options have a page of their own.
for flag in $({ orme estimate --help | sed '/^Method:/,/^$/d' && orme simulate --help; } | flags_in); do
    grep -qw -- "$flag" "$root/docs/tool.md" || fail "docs/tool.md leaves out $flag"
done
