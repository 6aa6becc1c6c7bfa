#!/usr/bin/env bash
# Reports that come at times of their own are gathered into rounds.
# Usage: tests/cli/times.sh TOOL
# shellcheck source=tests/cli/shell.sh
source "$(dirname "${BASH_SOURCE[0]}")/shell.sh"

knows_zones() { ! printf 't,a,b\n1,1,1\n' | orme estimate - --zone Europe/Berlin 2>&1 | grep -q "this build"; }

table hub.csv entity_id,state,last_changed \
    attic,10,2024-05-01T06:00:30.5Z attic,14,2024-05-01T06:41:00Z \
    porch,12,2024-05-01T06:03:00Z porch,unavailable,2024-05-01T06:25:00Z porch,18,2024-05-01T07:10:00Z \
    shed,11,2024-05-01T06:09:00Z shed,13,2024-05-01T06:33:00Z
day=2024-05-01T0

test_a_value_holds_until_it_expires_or_is_withdrawn() {
    means "round,state ${day}6:00:00Z,11 ${day}6:20:00Z,11.5 ${day}6:40:00Z,13.5 ${day}7:00:00Z,15" hub.csv --every 20m --hold 1h
    means "round,state ${day}6:00:00Z,11 ${day}6:20:00Z,13 ${day}6:40:00Z,14 ${day}7:00:00Z,18" hub.csv --every 20m --hold 5m
    table gaps.csv time,a,b 0,1,3 10,,5 20,NA,unavailable 50,7,
    means "round,value 0,2 10,3 20,1 50,7" gaps.csv --every 10s --hold 30s
}

test_lone_reports_draw_a_warning_whose_advice_works() {
    orme estimate hub.csv >out 2>err
    says "most rounds have one report" && says "--every 1h"
    means "round,state ${day}6:00:00Z,12 ${day}7:00:00Z,18" hub.csv --every 1h
    warns_of_nothing
}

test_a_chatty_source_has_no_more_say() {
    table chatty.csv time,sensor,x 1,a,10 2,a,10 3,a,13 4,b,1 5,a,-500
    means "round,x 0,6" chatty.csv --every 1m --minimum 0
    means "round,x 0,7" chatty.csv --every 1m --minimum 0 --duplicates last
}

test_sources_known_by_number_or_without_a_header() {
    table numbered.csv time,id,x 1,7,10.5 2,9,1.5 3,7,10.5 4,7,10.5
    means "round,x 0,6" numbered.csv --every 1m
    table bare.csv 1700000040.5,yard/a,1 1700000041.5,yard/b,3
    means "round,column3 2023-11-14T22:14:00Z,2" - --every 1m <bare.csv
}

test_unix_times_in_any_unit() {
    local zeros
    for zeros in "" .000 000 000000 000000000; do
        table unix.jsonl "{\"time\":1700000041$zeros,\"id\":\"a\",\"x\":1}" "{\"time\":1700000100$zeros,\"id\":\"a\",\"x\":7}" \
            "{\"time\":1700000099$zeros,\"id\":\"b\",\"x\":2}" "{\"time\":1700000130$zeros,\"id\":\"b\",\"x\":8}"
        means "round,x 2023-11-14T22:14:00Z,1.5 2023-11-14T22:15:00Z,7.5" unix.jsonl --every 1m
        means "round,x 2023-11-14T22:14:00Z,1.5 2023-11-14T22:15:00Z,7.5" - --every 1m <unix.jsonl
    done
    table edge.csv time,a,b 1700000099999999999,1,1 1700000100000000000,2,2
    means "round,value 2023-11-14T22:14:00Z,1 2023-11-14T22:15:00Z,2" edge.csv --every 1m
    table elapsed.csv 'Time (ms),a,b' 100,1,1 900,3,3 1200,5,5
    means "round,value 0,2 1000,5" elapsed.csv --every 1s
    table serial.csv time,a,b 45413.25,1,1 45413.2916666667,3,3
    refused "--time-unit d" serial.csv --every 1h
    means "round,value 2024-05-01 06:00:00,1 2024-05-01 07:00:00,3" serial.csv --every 1h --time-unit d
    table digits.csv date,a,b 2024050106,1,1 2024050206,3,3
    means "round,value 2024-05-01,1 2024-05-02,3" digits.csv --every 1d
}

test_days_follow_the_zone() {
    table india.csv time,a,b 2024-05-01T23:50+05:30,1,1 2024-05-02T00:10+05:30,3,3
    means "round,value 2024-05-01T00:00:00+05:30,1 2024-05-02T00:00:00+05:30,3" india.csv --every 1d
    means "round,value 2024-05-01T00:00:00Z,2" india.csv --every 1d --zone UTC
    means "round,value 2024-04-29T00:00:00+05:30,2" india.csv --every 1w
    knows_zones || return 0
    table long-day.csv time,a,b 2024-10-26T22:10Z,1,1 2024-10-27T22:50Z,3,3 2024-10-27T23:00Z,9,9
    means "round,value 2024-10-27T00:00:00+02:00,2 2024-10-28T00:00:00+01:00,9" long-day.csv --every 1d --zone Europe/Berlin
    refused "Europe/Berlin" india.csv --every 1d --zone Mars/Olympus
}

# A slim file lists the old changes of the clocks, and gives a rule for the rest.
test_a_zone_is_followed_past_the_changes_that_its_file_lists() {
    knows_zones || return 0
    printf '%s\n' "Rule R 1996 max - Mar lastSun 1u 1 S" "Rule R 1996 max - Oct lastSun 1u 0 -" "Zone Town 1 R CE%sT" >town.zi
    PATH=$PATH:/usr/sbin zic -b slim -d zones town.zi
    table seasons.csv time,a,b "2041-01-10 12:00,1,1" "2041-07-10 12:00,2,2" \
        "2041-10-27 02:"{00,20,40},3,3 "2041-10-27 02:"{00,20},4,4
    TZDIR=$PWD/zones means "round,value $(printf '2041-%s ' 01-10T12:00:00+01:00,1 07-10T12:00:00+02:00,2 \
        10-27T02:00:00+02:00,3)2041-10-27T02:00:00+01:00,4" seasons.csv --every 1h --zone Town
}

test_the_repeated_autumn_hour_is_two_hours() {
    local d="2024-11-03 0" file
    local rows=("${d}0:30,1,1" "${d}1:00,2,2" "${d}1:30,3,3" "${d}1:00,4,4" "${d}1:30,5,5" "${d}2:00,6,6")
    table wide.csv time,a,b "${rows[@]}"
    { echo time,a,b && tail -n +2 wide.csv | tac; } >backward.csv
    awk -F, 'NR == 1 { print "time,sensor,value"; next } { print $1 ",a," $2; b = b $1 ",b," $3 "\n" } END { printf "%s", b }' \
        wide.csv >by-source.csv
    for file in wide.csv backward.csv by-source.csv -; do
        means "round,value ${d}0:30,1 ${d}1:00,2 ${d}1:30,3 ${d}1:00,4 ${d}1:30,5 ${d}2:00,6" $file <wide.csv
        says "clocks go back"
        means "round,value ${d}0:00:00,1 ${d}1:00:00,2.5 ${d}1:00:00,4.5 ${d}2:00:00,6" $file --every 1h <wide.csv
    done
    table hourly.csv time,a,b "2024-10-27 01:00,1,1" "2024-10-27 02:00,2,2" "2024-10-27 02:00,3,3" "2024-10-27 03:00,4,4"
    means "round,value 2024-10-27 01:00,1 2024-10-27 02:00,2 2024-10-27 02:00,3 2024-10-27 03:00,4" hourly.csv
    refused "reports twice" hourly.csv --zone UTC
    sed s/10-27/10-20/ hourly.csv >other-day.csv
    refused "reports twice" other-day.csv
    table shuffled.csv time,a,b "2024-10-27 02:30,2,2" "2024-10-27 02:00,1,1"
    means "round,value 2024-10-27 02:00,1 2024-10-27 02:30,2" shuffled.csv
    knows_zones || return 0
    means "round,value ${d/ /T}0:00:00-04:00,1 ${d/ /T}1:00:00-04:00,2.5 ${d/ /T}1:00:00-05:00,4.5 ${d/ /T}2:00:00-05:00,6" \
        wide.csv --every 1h --zone America/New_York
}

test_a_stream_waits_a_while_for_late_reports() {
    table late.csv time,sensor,x 1,a,1 12,a,5 9,b,3 25,a,7 26,b,9 8,c,50
    means "round,x 0,2 10,5 20,8" - --every 10s <late.csv
    says "1 late report"
    means "round,x 0,18 10,5 20,8" - --every 10s --late 1m <late.csv
    means "round,x 0,18 10,5 20,8" late.csv --every 10s
    table by-source.csv time,sensor,x {0..9}5,a,1 {0..9}5,b,1
    refused "give a file" - --every 10s <by-source.csv
}

test_one_wrong_clock_does_not_silence_the_others() {
    awk 'BEGIN { print "time,sensor,x"; for (t = 0; t < 200; t += 10) print t ",a,1\n" t + 500 ",fast,1\n" t ",b,1\n" t ",c,1" }' >fast.csv
    orme estimate - --every 10s --format jsonl <fast.csv >out 2>err
    (($(grep -c '"reports":3' out) >= 18)) || fail "rounds were lost: $(cat out)"
    says "runs ahead"
}

test_gaps_and_tiny_rounds_cost_nothing() {
    table years.csv time,a,b 1990-01-01T00:00:00Z,1,1 2090-01-01T00:00:00.0015Z,2,2
    means "round,value 1990-01-01T00:00:00Z,1 1990-01-01T00:00:00.001Z,1 2090-01-01T00:00:00.001Z,2" years.csv --every 1ms --hold 2ms
    refused "limit of 100,000 rounds" years.csv --every 1ms --hold 1h
}

test_quantities_are_never_averaged_together() {
    table kinds.csv time,device,kind,value 1,a,lux,400 2,a,volts,3 3,b,lux,420 4,b,volts,4 11,a,lux,410 12,a,volts,3
    refused "--variable kind" kinds.csv --every 10s
    means "round,lux,volts 0,410,3.5 10,410,3" kinds.csv --every 10s --variable kind
    table rooms.csv time,room,temp,rh 1,den,20,40 2,hall,22,50 3,den,20,40
    refused "--source room" rooms.csv --every 10s
}

test_dates_that_may_be_read_two_ways() {
    table day.csv time,a,b "03/04/2024 10:05,1,1" "03/04/2024 11:05,2,2"
    means "round,value 03/04/2024 10:00:00,1 03/04/2024 11:00:00,2" day.csv --every 1h
    echo "03/05/2024 11:05,3,3" >>day.csv
    refused "--dates" day.csv --every 1h
    table parts.csv year,month,day,a,b 2024,1,10,1,3 2023,12,31,5,7
    means "round,value 2023-12-31,6 2024-01-10,2" parts.csv
}

test_a_large_file_in_any_order_gives_the_same_bits() {
    awk 'BEGIN { srand(1); for (i = 0; i < 60000; ++i) print 1700000000 + i ",s" i % 7 "," rand() }' >rows
    { echo time,sensor,x && cat rows; } | orme estimate - --every 1h --quiet >ordered
    { echo time,sensor,x && sort -t, -k3 rows; } >shuffled.csv
    orme estimate shuffled.csv --every 1h --quiet | cmp - ordered
    (($(wc -l <ordered) == 18))
}

test_bad_durations_and_times_are_refused() {
    refused "such as 500ms" hub.csv --every 10
    refused "such as 500ms" hub.csv --every 1M
    refused "go with --every" hub.csv --hold 1h
    table films.csv film,a,b Up,1,2
    refused "needs a time" films.csv --every 1m
}

run_tests
