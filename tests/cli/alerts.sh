#!/usr/bin/env bash
# Alerts, wrong clocks and angles in `orme estimate`.
# Usage: tests/cli/alerts.sh TOOL
# shellcheck source=tests/cli/shell.sh
source "$(dirname "${BASH_SOURCE[0]}")/shell.sh"

# In the north, b reads 30 high in minutes 100 to 129, and d is silent in minutes 150 to 169.
awk 'function draw() { return (x = x * 48271 % 2147483647) / 2147483647 }
     BEGIN { x = 7; print "time,site,sensor,temp"; split("a b c d e", name)
             for (t = 0; t < 200; ++t) for (i = 0; i < 10; ++i) {
                 s = name[i % 5 + 1]
                 if (i == 3 && t >= 150 && t < 170) continue
                 print 60 * t "," (i < 5 ? "north" : "south") "," s "," 20 + draw() + (i == 1 && t >= 100 && t < 130) * 30 } }' >sites.csv
roles=(--round time --source sensor --values temp --quiet)
wanted="6060,b,raised,offset,temp,6000 8100,b,cleared,offset,temp,6000 9240,d,raised,silent,,9000 10200,d,cleared,silent,,9000"

test_alerts_come_with_or_without_groups_and_times() {
    local every
    for every in "" --every=1m; do
        orme estimate - "${roles[@]}" $every --where site=north --alerts alerts.csv <sites.csv >out
        [[ $(head -n 1 alerts.csv) == round,source,event,kind,column,since,size,sentence ]]
        [[ $(tail -n +2 alerts.csv | cut -d, -f1-6 | paste -sd ' ') == "$wanted" ]] || fail "$(cat alerts.csv)"
        orme estimate sites.csv "${roles[@]}" $every --where site=north | cmp - out
        orme estimate - "${roles[@]}" $every --by site --alerts groups.csv <sites.csv >out
        cmp <(tail -n +2 groups.csv) <(sed '1d; s/^/north,/' alerts.csv)
    done
}

test_json_lines_carry_the_alerts() {
    orme estimate - "${roles[@]}" --every 1m --by site --format jsonl <sites.csv >out
    (($(grep -c '"alerts"' out) == 4))
    grep -qE '^\{"group":\{"site":"north"\},"round":"6060",.*"alerts":\[\{"round":"6060","source":"b","event":"raised","kind":"offset","column":"temp","since":"6000","size":(29|30)' out
    orme estimate sites.csv "${roles[@]}" --by site --alerts alerts.jsonl >out
    grep -qxF '{"group":{"site":"north"},"round":"9240","source":"d","event":"raised","kind":"silent","column":null,"since":"9000","size":null,"sentence":"has sent no value for 5 rounds"}' alerts.jsonl
}

test_tolerance_and_silence_set_what_is_an_alert() {
    orme estimate sites.csv "${roles[@]}" --every 1m --by site --tolerance 40 --silence 30m --alerts none.csv >out
    (($(wc -l <none.csv) == 1))
    refused "goes with --every" sites.csv --silence 1m
    orme estimate sites.csv "${roles[@]}" --by site --state plain.orme >out
    refused "--health false" sites.csv "${roles[@]}" --by site --state plain.orme --alerts late.csv
    orme estimate sites.csv "${roles[@]}" --by site --state plain.orme --alerts late.csv --health false >out
}

test_an_alert_is_written_while_the_stream_goes_on() {
    mkfifo rows told
    orme estimate - "${roles[@]}" --every 1m --by site --alerts told <rows >/dev/null &
    exec 3>rows
    head -n 1060 sites.csv >&3
    exec 4<told
    read -rt 60 -u 4 && read -rt 60 -u 4
    [[ $REPLY == north,6060,b,raised,* ]]
    exec 3>&-
    wait $!
    exec 4<&-
}

test_one_fast_clock_is_named_and_costs_no_round() {
    local fast
    for fast in a c e; do
        grep -v south sites.csv | awk -F, -v OFS=, -v fast=$fast '$3 == fast { $1 += 3600 } 1' >fast.csv
        orme estimate - --round time --source sensor --values temp --every 1m --alerts alerts.csv <fast.csv >out 2>err
        cmp <(tail -n +2 out | cut -d, -f1) <(seq 0 60 11940)
        says "200 reports from a clock that runs ahead of the others, first from \"$fast\""
        grep -qE "^6?0,$fast,raised,clock" alerts.csv
    done
}

test_angles_may_be_signed_or_in_radians() {
    local command
    table degrees.csv round,a,b,c 1,178,-176,-179 2,-3,1,-1
    means "round,value 1,181 2,359" degrees.csv --angles value
    means "round,value 1,-179 2,-1" degrees.csv --angles value --signed-angles
    table signed.csv round,a,b,c 1,3.1,-3.1,-3 2,-0.3,0.1,-0.1
    table unsigned.csv round,a,b,c 1,6.2,0.1,6 2,4,4.2,4.4
    means "round,value 1,-3.0944 2,-0.1" signed.csv --radians value
    means "round,value 1,6.1944 2,4.2" unsigned.csv --radians value
    for command in "estimate --every 1s" review; do
        # shellcheck disable=SC2086  # a command and its flags
        orme $command signed.csv --radians value --quiet | grep -q '^1,-3\.[01]'
    done
    refused "one unit" signed.csv --radians value --angles value
    means "round,value 1,181 2,359" degrees.csv --angles value --state wind.orme
    refused "made with --angles value" degrees.csv --state wind.orme
}

run_tests
