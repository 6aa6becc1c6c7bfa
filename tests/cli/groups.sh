#!/usr/bin/env bash
# With --by, each group gives what its rows alone would.
# Usage: tests/cli/groups.sh TOOL
# shellcheck source=tests/cli/shell.sh
source "$(dirname "${BASH_SOURCE[0]}")/shell.sh"

sites=(north south west)
commands=(estimate review)
# The sites share their sensors' names, lie at different levels, and skip different minutes. South's p4 sticks at 85.
awk 'BEGIN {
    split("north south west", sites)
    print "time,site,sensor,value"
    for (t = 0; t < 50; t++) for (g = 1; g <= 3; g++) for (s = 1; s <= 4 + g; s++) {
        value = g == 2 && s == 4 && t >= 20 ? 85 : 10 * g + sin(t / 9) + sin((t + 1) * s * s * g) / 5
        if ((t + g) % 11) printf "2025-06-01 10:%02d:00,%s,p%d,%.3f\n", t, sites[g], s, value
    }
}' >long.csv
sorted_by() { head -n 1 long.csv && tail -n +2 long.csv | sort -s -t, "$@"; }
sorted_by -k2,2 >by-site.csv
sorted_by -k4,4 >shuffled.csv
awk -F, 'NR == 1 { print "time,site,p1,p2,p3,p4,p5" } $3 == "p1" { row = $1 "," $2 }
         { row = row "," $4 } $3 == "p5" { print row }' long.csv >wide.csv
sed -E 's/^2025-06-01 10:(..):00/clip-\1/' shuffled.csv >named.csv

# like_alone FILE OUTPUT COMMAND FLAG...: each site's lines in OUTPUT are those of a run on that site alone.
like_alone() {
    local site
    for site in "${sites[@]}"; do
        orme "$3" "$1" --quiet --where site="$site" "${@:4}" | tail -n +2 >alone
        sed -n "s/^$site,//p" "$2" | cmp - alone || fail "$site differs in: $*"
    done
}

test_each_group_is_a_panel_of_its_own() {
    local command file
    for command in "${commands[@]}"; do
        for file in long.csv by-site.csv shuffled.csv wide.csv named.csv; do
            orme "$command" $file --by site --errors >out 2>err
            [[ $(head -n 1 out) == site,round,value,value_se ]] || fail "$file has the header $(head -n 1 out)"
            says 'By: "site"'
            like_alone $file out "$command" --errors
        done
        for file in long.csv shuffled.csv wide.csv; do
            orme "$command" $file --by site --every 5m --quiet >out
            like_alone $file out "$command" --every 5m
        done
    done
}

test_each_group_of_a_stream_keeps_its_own_pace() {
    local command file
    for command in "${commands[@]}"; do
        for file in long.csv by-site.csv wide.csv; do
            # shellcheck disable=SC2002  # only a pipe is a stream
            cat $file | orme "$command" - --by site --quiet >out
            like_alone $file out "$command"
        done
    done
    printf '%s\n' round,site,source,x 2,a,p,1 1,b,p,1 1,a,p,1 | refused '"1" of site "a" is late' - --by site
}

test_the_groups_columns_lead_every_output() {
    table two.csv round,site,room,source,x 1,=a,1,p,1 1,=a,2,p,5 1,=a,1,q,3 2,=a,2,p,NA
    orme estimate two.csv --by site,room --epsilon 0 --trust trust.csv --quiet >out
    [[ $(paste -sd ' ' out) == "site,room,round,x '=a,1,1,2 '=a,2,1,5 '=a,2,2,NaN" ]] || fail "$(cat out)"
    [[ $(paste -sd ' ' trust.csv) == "site,room,source,trust,reports '=a,1,p,1,1 '=a,1,q,1,1 '=a,2,p,1,1" ]] || fail "$(cat trust.csv)"
    orme estimate two.csv --by site,room --format jsonl --quiet >out
    grep -qF '{"group":{"site":"=a","room":"2"},"round":"1","estimate":{"x":5}' out || fail "$(cat out)"
}

test_a_row_without_a_group_is_refused_with_advice_that_works() {
    table gap.csv round,site,source,x 1,a,p,1 1,,q,9 1,a,r,3
    refused "line 3: the row has no \"site\" for --by; fill it in, or leave such rows out with --where 'site!='" gap.csv --by site
    [[ $(orme estimate gap.csv --by site --where 'site!=' --quiet | tail -n 1) == a,1,2 ]] || fail "the advice fails"
    refused 'there is no column "room" for --by' gap.csv --by room
}

test_a_state_carries_every_group() {
    orme estimate by-site.csv --by site --epsilon 0.2 --quiet --trust whole-trust.csv >whole.csv
    # The cut falls inside south, so north is absent from the second part and west is new to it.
    local cut
    cut=$(grep -n -m 1 '10:30:00,south' by-site.csv | cut -d: -f1)
    head -n $((cut - 1)) by-site.csv >first.csv
    sed "2,$((cut - 1))d" by-site.csv >second.csv
    orme estimate first.csv --by site --epsilon 0.2 --state groups.orme --quiet >parts.csv
    orme estimate second.csv --by site --state groups.orme --quiet --trust trust.csv | tail -n +2 >>parts.csv
    cmp <(sort parts.csv) <(sort whole.csv)
    cmp trust.csv whole-trust.csv
    exits 0 'in site "north", and likewise in 2 other groups, skipped' orme estimate long.csv --by site --state groups.orme
    refused "was made with --by; give that again" long.csv --where site=north --state groups.orme
    refused "was made with --by site" long.csv --by sensor --source site --state groups.orme
    refused "conflicts with the state" long.csv --by site --epsilon 0.3 --state groups.orme
    head -c -9 groups.orme >cut.orme
    refused "cannot be used" long.csv --by site --state cut.orme
}

run_tests
