#!/usr/bin/env bash
# What the tool's calls to Windows must get right. Usage: windows.sh TOOL_PATH
# shellcheck source=tests/cli/shell.sh
source "$(dirname "${BASH_SOURCE[0]}")/shell.sh"

night() { printf 'round,source,value\r\n%s,Zoë,1\r\n%s,温度,2\r\n%s,c,6\r\n' "$1" "$1" "$1"; }
means() { orme estimate --quiet --epsilon 0 "$@"; }

night 1 >'état 温度.csv'
expected=$'round,value\n1,3'
[[ $(means 'état 温度.csv') == "$expected" ]] || fail "a name outside the code page, or the line ends"
[[ $(night 1 | means -) == "$expected" ]] || fail "a pipe"
[[ $(night 1 | iconv -f UTF-8 -t UTF-16 | means -) == "$expected" ]] || fail "UTF-16 through a pipe"
[[ $(means 'état 温度.csv' --trust /dev/stdout) == *温度,1* ]] || fail "standard output by name"
! means 'état 温度.csv' --trust 'ÉTAT 温度.csv' >/dev/null 2>&1 || fail "the input was overwritten under another case"
[[ $(means 'нет.csv' 2>&1) == *нет.csv* ]] || fail "a message is not UTF-8"

mkdir 状態
for round in 1 2; do night "$round" | means - --state '状態\s.orme' --trust '状態\out.csv' >/dev/null; done
grep -qE '^温度,1[^,]*,2' 状態/out.csv || fail "the state did not go on, or the trust file was not replaced"
[[ $(ls -A 状態) == $'out.csv\ns.orme' ]] || fail "a lock or a temporary file was left behind"
