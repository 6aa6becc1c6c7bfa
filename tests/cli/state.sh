#!/usr/bin/env bash
# Saved state across runs: no round is lost or counted twice, and a stream can be stopped.
# Usage: tests/cli/state.sh TOOL
# shellcheck source=tests/cli/shell.sh
source "$(dirname "${BASH_SOURCE[0]}")/shell.sh"

orme simulate --rounds 20 --sources 10 --dim 2 --size 4 >panel.csv
orme estimate panel.csv --quiet --trust whole-trust.csv >whole.csv
head -n 101 panel.csv >first.csv
sed 2,101d panel.csv >second.csv

awk 'BEGIN { srand(2); print "time,sensor,x"
             for (t = 0; t < 600; t += 7) print 1700000040 + t ",s" t % 5 "," rand() + (t % 5 == 0) * 9 }' >feed.csv
timed=(--every 1m --hold 3m --quiet)
orme estimate feed.csv "${timed[@]}" --trust feed-trust.csv >feed-whole.csv

# start ARGUMENT...: the tool reads from descriptor 3 and prints to descriptor 4. Its process is $running.
start() {
    rm -f rows answers
    mkfifo rows answers
    # Job control, as a shell otherwise has its background jobs ignore SIGINT.
    set -m
    orme estimate - "$@" <rows >answers 2>live-err &
    running=$!
    set +m
    exec 3>rows 4<answers
}

# stop SIGNAL STATUS: the rest of what it printed is added to the file `printed`.
stop() {
    local status=0
    kill "-$1" "$running"
    cat <&4 >>printed
    wait "$running" || status=$?
    exec 3>&- 4<&-
    ((status == $2)) || fail "SIG$1 gave the status $status: $(cat live-err)"
}

hear() { for ((line = 0; line < $1; ++line)); do read -rt 60 -u 4 && echo "$REPLY"; done >printed; }

test_columns_are_matched_by_name() {
    orme estimate first.csv --quiet --state named.orme >joined.csv
    awk -F, -v OFS=, '{ print $1, $2, $4, $3 }' second.csv | orme estimate - --quiet --state named.orme | tail -n +2 >>joined.csv
    cmp joined.csv whole.csv
    table other.csv round,source,value1,rain 21,a,1,2
    refused '"rain"' other.csv --state named.orme --match name
    exits 0 '"value2", which this input lacks' orme estimate other.csv --values value1 --state named.orme
    sed -i s/^21/22/ other.csv
    exits 0 "after 21 saved rounds" orme estimate other.csv --match position --state named.orme
}

test_a_run_with_no_new_round_still_gives_trust() {
    table dead.csv round,a,b,c,d,e 1,20,21,22,23,-127 2,21,22,20,23,-127 3,22,20,21,23,-127
    orme estimate dead.csv --quiet --state dead.orme --report dead.html >/dev/null
    cp dead.html before.html
    exits 0 "Least trusted: e (0.00)" orme estimate dead.csv --state dead.orme --trust trust.csv --why
    exits 0 "report was not written again" orme estimate dead.csv --state dead.orme --report dead.html
    cmp dead.html before.html
}

test_rounds_that_were_seen_are_skipped() {
    orme estimate first.csv --quiet --state twice.orme >joined.csv
    exits 0 "skipped 10 rounds" orme estimate first.csv --state twice.orme --report report.html --trust trust.csv --why
    refused "already seen" first.csv --state twice.orme --seen refuse
    orme estimate panel.csv --quiet --state twice.orme --trust trust.csv | tail -n +2 >>joined.csv
    cmp joined.csv whole.csv
    cmp trust.csv whole-trust.csv
}

test_a_flag_settles_numbers_that_start_afresh() {
    orme estimate first.csv --quiet --state afresh.orme >/dev/null
    orme simulate --rounds 5 --sources 10 --dim 2 --seed 9 >afresh.csv
    refused "--seen use" afresh.csv --state afresh.orme --seen refuse
    exits 0 "skipped 5 rounds" orme estimate afresh.csv --state afresh.orme --seen skip
    exits 0 "5 rounds after 10" orme estimate afresh.csv --state afresh.orme --seen use
}

test_dates_names_and_times_of_day_are_known_again() {
    local labels
    for labels in "2024-01-01 2024-01-02" "Up Jaws" "10:00 11:00"; do
        table one.csv round,a,b "${labels% *},1,3"
        table two.csv round,a,b "${labels% *},1,3" "${labels#* },5,7"
        rm -f known.orme
        means "round,value ${labels% *},2" one.csv --state known.orme
        means "round,value ${labels#* },6" two.csv --state known.orme
    done
    table next-day.csv round,a,b 10:00,2,4
    means "round,value 10:00,3" next-day.csv --state known.orme
}

# Of two lines for one round, the later counts.
latest() { awk -F, '!($1 in at) { at[$1] = ++n } { line[at[$1]] = $0 } END { for (i = 1; i <= n; ++i) print line[i] }'; }

test_timed_rounds_may_be_cut_at_any_row() {
    local cut
    for cut in 3 19 30 44; do
        rm -f cut.orme
        head -n $cut feed.csv | orme estimate - "${timed[@]}" --state cut.orme >joined.csv
        sed "2,${cut}d" feed.csv | orme estimate - "${timed[@]}" --state cut.orme --trust trust.csv | tail -n +2 >>joined.csv
        latest <joined.csv | cmp - feed-whole.csv
        cmp trust.csv feed-trust.csv
        if ((cut == 19)); then cmp joined.csv feed-whole.csv; fi  # the end of a round
    done
    orme estimate feed.csv "${timed[@]}" --state cut.orme --trust trust.csv >out
    [[ $(<out) == round,x ]] && cmp trust.csv feed-trust.csv
    refused "--every 1m --hold 3m" feed.csv --every 2m --state cut.orme
}

test_a_second_run_is_turned_away_and_a_kill_leaves_no_lock() {
    start --state shared.orme
    head -n 12 panel.csv >&3
    hear 2
    exits 1 "another run" orme estimate first.csv --state shared.orme
    stop KILL 137
    exits 0 "10 rounds" orme estimate first.csv --state shared.orme
}

test_a_stopped_stream_saves_and_loses_no_report() {
    local signal
    for signal in TERM:143 INT:130; do
        rm -f live.orme
        start --state live.orme --quiet
        { head -n 105 panel.csv && printf 11,s; } >&3
        hear 11
        stop "${signal%:*}" "${signal#*:}"
        sed 2,105d panel.csv | orme estimate - --quiet --state live.orme | tail -n +2 | cat printed - | cmp - whole.csv
    done
    start --state timed.orme "${timed[@]}"
    head -n 40 feed.csv >&3
    hear 2
    stop TERM 143
    sed 2,40d feed.csv | orme estimate - "${timed[@]}" --state timed.orme | tail -n +2 | cat printed - | cmp - feed-whole.csv
}

test_saving_as_it_goes_bounds_what_a_kill_loses() {
    start --state often.orme --save-every 4
    head -n 102 panel.csv >&3
    hear 11
    stop KILL 137
    exits 0 "12 rounds after 8 saved rounds" orme estimate panel.csv --state often.orme
    start --state idle.orme --save-every 200ms
    head -n 12 panel.csv >&3
    hear 2
    for _ in $(seq 300); do [[ -s idle.orme ]] || sleep 0.1; done
    stop KILL 137
    exits 0 "19 rounds after 1 saved round" orme estimate panel.csv --state idle.orme
}

test_json_lines_come_as_rounds_close() {
    start --every 10s --format jsonl --errors --epsilon 0
    printf 'time,sensor,"x ""1"""\n1,a,1\n2,b,3\n25,a,5\n26,b,5\n' >&3
    hear 1
    stop TERM 143
    [[ $(<printed) == '{"round":"0","estimate":{"x \"1\"":2},"standard_error":{"x \"1\"":'*'},"reports":2,"warnings":["FEW_REPORTS"],"distrusted":[]}' ]]
    orme estimate feed.csv "${timed[@]}" --epsilon 0.25 --format jsonl | tail -n 1 | grep -qF '"distrusted":["s0"]'
}

run_tests
