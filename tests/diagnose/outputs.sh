#!/usr/bin/env bash
# A suspect's fault reaches the summary, the trust file and the report.
# Usage: tests/diagnose/outputs.sh TOOL
# shellcheck source=tests/cli/shell.sh
source "$(dirname "${BASH_SOURCE[0]}")/../cli/shell.sh"

has() { grep -qE -- "$2" "$1" || fail "$1 lacks \"$2\": $(head -c 2000 "$1")"; }

awk 'BEGIN {
    print "round,source,=t"
    for (t = 1; t <= 60; t++) for (s = 1; s <= 7; s++) print t ",s" s "," (s == 7 && t > 20 ? 85 : 20 + sin(t * s * s) / 4)
}' >panel.csv
orme estimate panel.csv --trust trust.csv --why --report report.html >with.csv 2>summary.txt
has summary.txt '^  s7: stuck at 85 since round 21$'
has report.html '<td>stuck at 85 since round 21'
has trust.csv '^source,trust,reports,fault,offset,noise,column,explanation$'
has trust.csv "^s7,[^,]+,60,stuck,43\.3[0-9]*,[0-9.]+,'=t,stuck at 85 since round 21$"
has trust.csv "^s1,[^,]+,60,,-?0\.0[0-9]*,[01]\.[0-9]+,'=t,$"

# Saying why changes no estimate and no trust.
orme estimate panel.csv --quiet --trust plain.csv | cmp - with.csv
cut -d, -f1-3 trust.csv | cmp - plain.csv

# Only this run's reports are at hand, so a suspect from saved state that sends nothing gets no figure.
orme estimate panel.csv --quiet --state state.orme >/dev/null
printf 'round,source,=t\n61,s1,20\n61,s2,20.1\n61,s3,19.9\n' |
    orme estimate - --quiet --state state.orme --trust trust.csv --why --report report.html >/dev/null
has trust.csv '^s7,[^,]+,60,unclear,,,,unclear: too few reports in this run$'

if orme estimate panel.csv --why >/dev/null 2>error.txt; then fail "--why was taken without --trust"; fi
has error.txt 'give --trust FILE'
