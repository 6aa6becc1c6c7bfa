#!/usr/bin/env bash
# With --state no round is lost: not to a cut, a wrong date, a closed pipe or a signal.
# Usage: tests/cli/resuming.sh TOOL
# shellcheck source=tests/cli/shell.sh
source "$(dirname "${BASH_SOURCE[0]}")/shell.sh"

# log SEED: two sites, whose sensors skip rounds, report out of order and join late. One breaks, and one stops.
log() {
    awk -v x="$1" 'function draw() { return (x = x * 48271 % 2147483647) / 2147483647 }
        BEGIN { print "time,minute,site,sensor,x"
                for (t = 0; t < 40; ++t) for (i = 0; i < 12; ++i) {
                    s = (i * 5 + t) % 6
                    if (draw() < 0.1 || (s == 5 && t < 7) || (s == 2 && t > 18)) continue
                    print 1700000040 + 60 * t + int(draw() * 75) "," t "," (i < 6 ? "north" : "south") ",s" s "," \
                        20 + draw() + (s == 0 && t > 14 && t < 26) * 40 } }'
}

# Of two lines for one round, the later counts. The argument is the number of cells that name a round.
latest() { awk -F, -v n="$1" '{ line[n == 1 ? $1 : $1 FS $2] = $0 } END { for (key in line) print line[key] }' | sort; }

# cuts_like_whole CELLS SEED FLAG...: three runs on parts of the log give what one run does. With an even seed, each
# part starts from the top again, as a log that has grown does.
cuts_like_whole() {
    local flags=("${@:3}" --source sensor --values x --epsilon 0.2 --quiet) from=1 to rows
    log "$2" >log.csv
    rows=$(wc -l <log.csv)
    rm -f whole.orme parts.orme whole-alerts.csv alerts.csv
    orme estimate - "${flags[@]}" --state whole.orme --trust whole-trust.csv --alerts whole-alerts.csv <log.csv >whole.csv
    RANDOM=$2
    for to in $((20 + RANDOM % (rows / 2 - 30))) $((rows / 2 + RANDOM % (rows / 2 - 20))) "$rows"; do
        sed -n "1p;$((from + 1)),${to}p" log.csv |
            orme estimate - "${flags[@]}" --state parts.orme --trust trust.csv --alerts alerts.csv
        if (($2 % 2)); then from=$to; fi
    done >parts.csv
    cmp <(latest "$1" <parts.csv) <(sort whole.csv) || fail "other rounds with seed $2 and ${*:3}"
    cmp <(sort trust.csv) <(sort whole-trust.csv) || fail "other trust with seed $2 and ${*:3}"
    grep -q s0,raised whole-alerts.csv || fail "no alert with seed $2 and ${*:3}"
    [[ $* != *--every* ]] || cmp alerts.csv whole-alerts.csv || fail "other alerts with seed $2 and ${*:3}"
}

test_a_log_that_is_cut_anywhere_equals_one_run() {
    local seed
    for seed in 1 2 3 4 5 6; do
        cuts_like_whole 1 $seed --round minute --where site=north
        cuts_like_whole 2 $seed --round minute --by site
        cuts_like_whole 1 $seed --round time --every 1m --hold 3m
        cuts_like_whole 2 $seed --round time --every 1m --by site
    done
}

test_a_last_round_that_has_grown_is_printed_again() {
    local labels first second
    for labels in "1 2" "2025-03-01 2025-03-02" "Up Jaws" "10:00 11:00"; do
        read -r first second <<<"$labels"
        rm -f grown.orme
        table part.csv round,source,x "$first",{a,b,c},1 "$second",{a,b},2
        table full.csv round,source,x "$first",{a,b,c},1 "$second",{a,b},2 "$second",{c,d,e},7
        means "round,x $first,1 $second,2" part.csv --state grown.orme
        means "round,x $second,5" full.csv --state grown.orme
        says "printed again" && says "after 1 saved round"
        means "round,x" full.csv --state grown.orme
        says "8 already seen"
    done
}

test_a_mistyped_year_does_not_hide_the_later_rounds() {
    table typo.csv date,a,b 2025-03-01,1,1 2025-03-02,2,2 2052-03-03,3,3
    table next.csv date,a,b 2025-03-02,2,2 2025-03-04,4,4 2025-03-05,5,5
    orme estimate typo.csv --epsilon 0 --quiet --state typo.orme >/dev/null
    means "round,value 2025-03-04,4 2025-03-05,5" next.csv --state typo.orme
    says '"2052-03-03"'
    means "round,value" next.csv --state typo.orme
    means "round,value" typo.csv --state typo.orme

    orme estimate typo.csv --epsilon 0 --quiet --every 1d --state timed.orme >/dev/null
    means "round,value 2025-03-04,4 2025-03-05,5 2052-03-03,3" next.csv --every 1d --state timed.orme
    table typos.csv date,a,b 2052-03-0{4,5,6,7},1,1
    orme estimate typos.csv --quiet --every 1d --state timed.orme >/dev/null
    table last.csv date,a,b 2025-03-08,8,8
    refused '"2052-03-0' last.csv --every 1d --state timed.orme
    means "round,value 2025-03-08,8" last.csv --every 1d --state timed.orme --seen use
}

test_each_timed_report_counts_once_or_is_late() {
    table one.csv time,sensor,x 1,{a,b},0 31,{a,b},1 41,{a,b},1 48,a,1
    table two.csv time,sensor,x 2,b,9 41,b,1 45,a,7 48,a,1 48,b,3
    means "round,x 0,0 30,1 40,1" one.csv --every 10s --state once.orme
    means "round,x 40,2.5" two.csv --every 10s --state once.orme
    says "1 late, 2 already seen"
}

test_files_that_start_their_labels_afresh_are_all_taken() {
    table monday.csv round,a,b 1,1,1 2,2,2
    table tuesday.csv round,a,b 1,5,5 2,2,2 3,7,7
    table single.csv round,a,b 1,9,9
    means "round,value 1,1 2,2" monday.csv --state afresh.orme
    means "round,value 1,5 2,2 3,7" tuesday.csv --state afresh.orme
    says "--seen use"
    means "round,value 1,9" single.csv --state afresh.orme
    sed -i s/9/8/g single.csv
    means "round,value 1,8" single.csv --state afresh.orme
    says "after 6 saved rounds"
}

test_renamed_and_added_columns_are_taken() {
    table old.csv round,source,temp,rh 1,{a,b},20,40
    table renamed.csv round,source,t,rh 2,{a,b},21,41
    table more.csv round,source,rh,wind,t 3,{a,b},42,5,22
    means "round,temp,rh 1,20,40" old.csv --state columns.orme
    refused "--match position" renamed.csv --state columns.orme --match name
    means "round,t,rh 2,21,41" renamed.csv --state columns.orme
    says "--match"
    means "round,t,rh,wind 3,22,42,5" more.csv --state columns.orme
}

leave_unread() { until read -rt 0; do sleep 0.01; done; }

test_the_state_stays_if_nobody_gets_the_rounds() {
    local input
    table short.csv round,a,b 1,1,1 2,2,2
    for input in short.csv -; do
        ! orme estimate $input --quiet --state closed.orme <short.csv >&- 2>err || fail "a closed output went unnoticed"
        ! orme estimate $input --quiet --state closed.orme <short.csv 2>err | leave_unread || fail "an unread pipe went unnoticed"
        [[ ! -e closed.orme ]] || fail "the state moved on"
    done
}

test_an_ignored_interrupt_stays_ignored() {
    mkfifo rows answers
    (trap '' INT && exec orme estimate - --epsilon 0 --quiet --state ignored.orme <rows >answers) &
    exec 3>rows 4<answers
    printf '%s\n' round,source,x 1,{a,b},1 2,{a,b},2 >&3
    read -rt 60 -u 4 && read -rt 60 -u 4
    kill -INT $!
    sleep 0.3
    printf '%s\n' 3,{a,b},3 >&3
    exec 3>&-
    [[ $(paste -sd ' ' <&4) == "2,2 3,3" ]]
    wait $!
    exec 4<&-
}

test_a_stop_while_the_reader_has_stalled_saves_and_loses_no_line() {
    local status=0 size
    orme simulate --rounds 1500 --sources 3 --dim 4 >long.csv
    orme estimate long.csv --quiet >whole.csv
    mkfifo stalled
    orme estimate - --quiet --state stalled.orme < <(cat long.csv) >stalled &
    exec 4<stalled
    read -rt 60 -u 4
    # It has stalled once it writes no more. Were it stopped earlier, no line could be lost either.
    while size=$(grep wchar /proc/$!/io 2>/dev/null) && sleep 0.3 && [[ $size != $(grep wchar /proc/$!/io) ]]; do :; done
    kill -TERM $!
    wait $! || status=$?
    ((status == 143)) || fail "SIGTERM gave the status $status"
    cat <&4 >printed
    exec 4<&-
    orme estimate long.csv --quiet --state stalled.orme | tail -n +2 | cat printed - | cmp - <(tail -n +2 whole.csv)
}

# tests/fixtures/README.md says how each was made.
test_states_of_earlier_releases_go_on() {
    cp "$root"/tests/fixtures/tool/*.orme .
    table wind.csv time,sensor,wind 10,b,350 21,c,20 24,b,10 31,a,359
    means "round,wind 20,10 30,9.66667" wind.csv --every 10s --hold 30s --angles wind --state timed-v2.orme
    says "1 already seen"
    table days.csv date,a,b 2025-03-02,2,2 2025-03-03,3,3
    means "round,value 2025-03-03,3" days.csv --state dated-v2.orme
    says "after 2 saved rounds"
}

run_tests
