#!/usr/bin/env bash
# The tool as a process: streams, exit statuses, saved state, and the files that it writes.
# Usage: tests/cli/running.sh TOOL
# shellcheck source=tests/cli/shell.sh
source "$(dirname "${BASH_SOURCE[0]}")/shell.sh"

orme simulate --rounds 40 --sources 30 --size 4 --liars liars.csv >panel.csv
orme estimate panel.csv --quiet --trust whole-trust.csv >whole.csv
head -n 601 panel.csv >first.csv
{ head -n 1 panel.csv && tail -n +602 panel.csv; } >second.csv

test_the_liars_are_named_as_least_trusted() {
    exits 0 "40 rounds, 30 sources" orme estimate panel.csv
    diff <(grep '^Least trusted' err | grep -o 's0[0-9]*' | sort) <(tail -n +2 liars.csv)
}

test_layout_row_order_threads_and_streaming_change_no_bit() {
    orme simulate --rounds 40 --sources 30 --size 4 --layout wide | orme estimate - --quiet | cmp - whole.csv
    { head -n 1 panel.csv && tail -n +2 panel.csv | tac; } >reversed.csv
    orme estimate reversed.csv --quiet --threads 3 | cmp - whole.csv
    orme estimate <(cat panel.csv) --quiet --threads 1 | cmp - whole.csv
}

test_trust_on_standard_output_keeps_its_place() {
    { orme estimate panel.csv --quiet --trust /dev/stdout && echo end; } >out
    cat whole.csv whole-trust.csv - <<<end | cmp - out
}

test_digits_read_back_exactly() {
    printf 'round,source,x\n1,a,0.30000000000000004\n2,a,1e-300\n3,a,\n4,a,100000\n' >exact.csv
    exits 0 'in the round "3": no value was usable' orme estimate exact.csv --epsilon 0
    [[ $(<out) == $'round,x\n1,0.30000000000000004\n2,1e-300\n3,NaN\n4,100000' ]]
}

test_weights_reach_the_library() {
    printf 'round,source,x,n\n1,a,10,1\n1,b,11,1\n1,c,12,2\n' | orme estimate - --epsilon 0 --weights n --quiet >out
    [[ $(<out) == $'round,x\n1,11.25' ]]
}

test_a_round_is_printed_while_the_input_is_still_open() {
    mkfifo rows answers
    orme estimate - --quiet <rows >answers &
    exec 3>rows 4<answers
    printf 'round,source,x\n1,a,5\n1,b,5\n1,c,5\n2,a,7\n' >&3
    read -rt 60 -u 4 header && read -rt 60 -u 4 line
    [[ $header == round,x && $line == 1,5 ]]
    exec 3>&-
    read -rt 60 -u 4 line
    [[ $line == 2,7 ]]
    wait $!
}

test_two_nights_with_a_state_equal_one_run() {
    orme estimate first.csv --quiet --state nights.orme >joined.csv
    orme estimate - --quiet --state nights.orme --trust trust.csv --epsilon 0.10 <second.csv | tail -n +2 >>joined.csv
    cmp joined.csv whole.csv
    cmp trust.csv whole-trust.csv
}

test_a_failed_run_changes_no_file() {
    mkdir kept
    local files=(--state kept/state --trust kept/trust --report kept/report)
    orme estimate first.csv --quiet "${files[@]}" >/dev/null
    cp -r kept before
    { cat second.csv && echo 40,s001,1; } >twice.csv
    exits 2 "line 602:" orme estimate twice.csv "${files[@]}"
    [[ ! -s out ]]
    exits 2 "line 602:" orme estimate - "${files[@]}" <twice.csv
    exits 2 "--epsilon 0.2 conflicts" orme estimate second.csv --epsilon 0.2 "${files[@]}"
    exits 2 "--scale 1 conflicts" orme estimate second.csv --scale 1 "${files[@]}"
    exits 2 "2 columns of values" orme estimate - --match name "${files[@]}" <<<$'round,source,x,y\n1,a,1,2'
    exits 2 "cannot write" orme estimate second.csv --state kept/state --trust kept/trust --report nowhere/report
    exits 1 "standard output" bash -c 'orme estimate second.csv "$@" >/dev/full' - "${files[@]}"
    exits 1 "too large" bash -c 'ulimit -f 2; orme estimate second.csv "$@" >/dev/null' - "${files[@]}"
    diff -r kept before
}

test_a_damaged_state_is_refused_and_kept() {
    echo "these are somebody's notes" >notes.txt
    exits 2 "cannot be used" orme estimate panel.csv --state notes.txt
    grep -q somebody notes.txt
}

test_no_output_may_overwrite_the_input_or_another_output() {
    ln -s panel.csv link.csv
    exits 2 "same file" orme estimate panel.csv --trust link.csv
    exits 2 "same file" orme estimate panel.csv --state both --report ./both
    exits 2 "same file" orme estimate panel.csv --trust out
}

test_a_replaced_file_keeps_its_mode_and_its_link() {
    install -m 600 /dev/null private.csv
    ln -s private.csv pointer.csv
    orme estimate panel.csv --quiet --trust pointer.csv >/dev/null
    [[ -L pointer.csv && $(stat -c %a private.csv) == 600 ]] && cmp private.csv whole-trust.csv
}

test_a_link_to_a_file_that_is_not_there_yet_is_followed() {
    ln -s future.csv promise.csv
    orme estimate panel.csv --quiet --trust promise.csv >/dev/null
    [[ -L promise.csv ]] && cmp future.csv whole-trust.csv
}

test_the_options_of_the_library_are_flags() {
    exits 0 "calibrate both" orme estimate panel.csv --calibrate both
    exits 0 "combine reports" orme estimate --combine reports panel.csv
    exits 0 "safeguard false" orme estimate --safeguard false panel.csv
    orme estimate --safeguard panel.csv --quiet | cmp - whole.csv
}

test_long_output_is_held_back_whole() {
    orme simulate --rounds 300 --sources 3 --dim 60 >long.csv
    orme estimate - --epsilon 0 --window 1 --quiet <long.csv >streamed.csv
    orme estimate long.csv --epsilon 0 --window 1 --quiet | cmp - streamed.csv
    TMPDIR=/nowhere orme estimate long.csv --epsilon 0 --window 1 --quiet | cmp - streamed.csv
}

test_names_stay_text_in_a_spreadsheet() {
    printf 'round,source,@x\n=A1,=1+1,1\n' | orme estimate - --quiet --trust trust.csv >out
    [[ $(<out) == $'round,\'@x\n\'=A1,1' && $(tail -n 1 trust.csv) == "'=1+1,1,1" ]]
}

test_bad_flags_and_files_end_with_status_2() {
    exits 2 "below 0.5" orme estimate panel.csv --epsilon 0.6
    exits 2 "--epsilom" orme estimate panel.csv --epsilom 0.1
    exits 2 "needs the option scale" orme estimate panel.csv --method filter
    exits 2 "gives no trust" orme estimate panel.csv --method gaussian --scale 1 --trust trust.csv
    exits 2 "line 2:" orme estimate panel.csv --method binary
    exits 2 "no round has a usable value" orme estimate panel.csv --minimum 1e9
    exits 2 "No such file" orme estimate absent.csv
    exits 2 "directory" orme estimate .
    exits 2 "whole number" orme simulate --rounds -1
    exits 2 "one of: none" orme simulate --attack polite
    exits 2 "--dim 1" orme simulate --layout wide --dim 2
    exits 2 "estimate" orme
}

test_progress_shows_on_a_terminal_only() {
    local slowly="{ cat first.csv; sleep 1.5; tail -n +2 second.csv; } | orme estimate - >/dev/null"
    bash -c "$slowly" 2>err &
    script -qec "$slowly" /dev/null </dev/null >terminal
    wait $!
    grep -q 'Estimating.*rounds' terminal && ! grep -q Estimating err
}

run_tests
