#!/usr/bin/env bash
# What `orme estimate` says besides its estimates: suspects, advice and explanations.
# Usage: tests/cli/findings.sh TOOL
# shellcheck source=tests/cli/shell.sh
source "$(dirname "${BASH_SOURCE[0]}")/shell.sh"
# shellcheck source=tests/cli/panels.sh
source "$root/tests/cli/panels.sh"

estimate() { orme estimate "$@" >out 2>err || fail "estimate $* failed: $(cat err)"; }
stuck_sensor >stuck.csv

test_a_fault_reaches_the_summary_the_trust_file_and_the_report() {
    estimate stuck.csv --trust trust.csv --why --report report.html
    has err '^Suspects: 1$'
    has err '^  s7: stuck at 85 since round 21$'
    has report.html '>stuck at 85 since round 21<'
    has trust.csv '^source,trust,reports,fault,offset,noise,column,explanation$'
    has trust.csv "^s7,[^,]+,60,stuck,[^,]+,[^,]+,'=t,stuck at 85 since round 21$"
    has trust.csv "^s1,[^,]+,60,,-?0\.0[0-9]*,[01][0-9.]*,'=t,$"
    # Saying why changes no estimate and no trust.
    orme estimate stuck.csv --quiet --trust plain.csv | cmp - out
    cut -d, -f1-3 trust.csv | cmp - plain.csv
    refused "give --trust FILE" stuck.csv --why
}

test_its_figures_are_the_reviews() {
    estimate stuck.csv --trust trust.csv --why
    orme review stuck.csv --quiet --sources sources.csv >/dev/null
    local source
    for source in s1 s4 s7; do
        near "$(cell trust.csv $source 5)" "$(cell sources.csv $source 12)" 0.01
        near "$(cell trust.csv $source 6)" "$(cell sources.csv $source 14)" 0.1
    done
}

test_a_low_trust_alone_accuses_nobody() {
    estimate stuck.csv --state state.orme
    printf 'round,source,=t\n61,s1,20\n61,s2,20.1\n61,s3,19.9\n' |
        estimate - --state state.orme --trust trust.csv --why --report report.html
    says "Least trusted: s7 (0.00)"
    says "Suspects: none in this run"
    has trust.csv '^s7,[^,]+,60,,,,,$'
    estimate stuck.csv --tolerance 100
    says "Suspects: none"
    pegged_price >pegged.csv
    estimate pegged.csv
    ! grep -F times err || fail "a gain was found"
}

test_a_source_that_recovered_is_still_a_suspect() {
    awk -F, -v OFS=, '$3 == 85 && $1 > 40 { $3 = 20 + sin($1 * 49) / 4 } 1' stuck.csv >mended.csv
    estimate mended.csv --window 8 --trust trust.csv
    near "$(cell trust.csv s7 2)" 1 0.3
    has err '^  s7: stuck at 85 .*21.*40'
}

test_a_long_stream_is_judged_by_its_latest_rounds() {
    orme simulate --rounds 70 --sources 8 --dim 200 --epsilon 0.13 --size 8 --decimals 1 --liars liars.csv | estimate -
    says "Note: suspects were sought in all 70 rounds, in 64 of the 200 columns"
    has err "^  $(tail -n 1 liars.csv): "
    # Many groups share the memory, so each keeps few rounds.
    awk 'BEGIN {
        print "round,site,source,x"
        for (g = 1; g <= 100; g++) print "1,g" g ",s1,0"
        for (t = 1; t <= 1000; t++) for (s = 1; s <= 6; s++) print t ",long,s" s "," sin(t * s * s) + 9 * (s == 2 && t >= 900)
    }' | estimate - --by site --window 16
    has err '^Note: suspects were sought in the last [56].. rounds of site "long"; .orme review. examines the whole table$'
    has err '^  s2: reads .* high since round 900$'
}

test_a_step_from_an_absent_source_gets_advice_that_works() {
    silent_sensor >silent.csv
    estimate silent.csv
    has err '^Warning: the estimate steps by [-+](1|0\.9).* in the round "1[59]" .* give --calibrate offset'
    estimate silent.csv --calibrate offset
    warns_of_nothing
    near "$(cell out 16 2)" 12 0.2
    # Sources that read alike may come and go.
    orme simulate --rounds 200 --sources 6 --absent 0.3 --attack none | estimate -
    warns_of_nothing
}

test_both_camps_are_named() {
    awk 'BEGIN { print "round,a1,b1,a2,b2"; for (t = 1; t <= 9; t++) print t "," 5 + t % 3 / 10 "," 700 - t % 2 "," 5 - t % 2 / 10 "," 700 + t % 2 }' >camps.csv
    estimate camps.csv
    has err '^Warning in 9 rounds, .*TWO_CAMPS.; one camp is near 5 \(a1, a2\) and the other near 700 \(b1, b2\)$'
}

test_unlike_sources_get_advice_that_works() {
    # Each client's update is large in a part of its own.
    awk 'BEGIN {
        printf "round,source"
        for (j = 0; j < 1200; j++) printf ",w%d", j
        for (t = 1; t <= 3; t++) for (s = 0; s < 10; s++) {
            printf "\n%d,c%d", t, s
            for (j = 0; j < 1200; j++) printf ",%.3f", sin((j + 1) * (s + 2) * (s + t)) * (j % 10 == s || j % 7 == s % 7 ? 40 : 1)
        }
        print ""
    }' >clients.csv
    estimate clients.csv
    says "(UNLIKE_SOURCES); give --method diverse"
    estimate clients.csv --method diverse
    ! grep UNLIKE_SOURCES err || fail "the advice does not end the warning"
}

test_explain_shows_the_cut_values_and_the_safeguard() {
    awk -F, -v OFS=, '$3 == 85 && $1 != 30 { $3 = 20 + sin($1 * 49) / 4 } 1' stuck.csv >glitch.csv
    estimate glitch.csv --explain --format jsonl
    has out '^\{"round":"30",.*"cut":\[\{"source":"s7","column":"=t","value":85,"share":0[0-9.e-]*\}\],"safeguard_shift":\{\}\}$'
    has out '^\{"round":"29",.*"cut":\[\],"safeguard_shift":\{\}\}$'
    has err '^  s7: .*85 in the round "30", which kept <?[01]% of its weight$'
    estimate glitch.csv --explain
    orme estimate glitch.csv --quiet | cmp - out
    # The ten high values pull the mean above the median, and the safeguard holds it back.
    table skewed.csv "round,$(seq -s, -f s%g 40)" "1,$(seq -s, 30),$(seq -s, 60 4 96)"
    estimate skewed.csv --explain --format jsonl
    has err '^Safeguard: it moved the estimate in 1 round, most by -[0-9.]+ in the round "1"$'
    near "$(grep -oP '"safeguard_shift":\{"value":\K[^}]+' out)" "$(grep -oP 'most by \K\S+' err)" 0.05
}

run_tests
