#!/usr/bin/env bash
# `orme review`: its verdicts reach every output, on every kind of input.
# Usage: tests/cli/review.sh TOOL
# shellcheck source=tests/cli/shell.sh
source "$(dirname "${BASH_SOURCE[0]}")/shell.sh"
# shellcheck source=tests/cli/panels.sh
source "$root/tests/cli/panels.sh"

review() { orme review "$@" >out 2>err || fail "review $* failed: $(cat err)"; }
# suspects_are "NAME..." ARGUMENT...: the names are in alphabetical order.
suspects_are() {
    review --sources sources.csv "${@:2}"
    local got
    got=$(awk -F, '$2 == 1 { print $1 }' sources.csv | sort | paste -sd ' ')
    [[ $got == "$1" ]] || fail "${*:2} has the suspects \"$got\", not \"$1\": $(cat err)"
}

stuck_sensor >stuck.csv

test_the_verdict_reaches_every_output() {
    suspects_are s7 stuck.csv --errors --episodes episodes.csv --cleaned cleaned.csv --report report.html
    says "in 60 rounds, taken in order of time"
    says "if they are numbered items, give --ordered false"
    says "stuck at 85 since round 21"
    [[ $(grep -cE '^ .*% +60  s[1-7]$' err) == 7 ]] || fail "not every source is ranked: $(cat err)"
    has out "^round,'=t,'=t_se$"
    near "$(cell out 40 2)" 20 0.2
    near "$(cell out 40 3)" 0.08 0.05
    has sources.csv '^source,suspect,score,kind,sentence,first,last,size,effect,reports,column,offset,gain,noise,lag,faulty_share,weight$'
    has sources.csv "^s7,1,[^,]+,stuck,stuck at 85 since round 21,21,60,6[45]\.[0-9]+,9\.[0-9]+,60,'=t,"
    has sources.csv "^s1,0,0[^,]*,,,,,,"
    [[ $(cut -d, -f1-5,7- episodes.csv | paste -sd ' ') == "source,column,first,last,reports,kind,sentence s7,'=t,21,60,40,stuck,stuck at 85" ]] ||
        fail "$(cat episodes.csv)"
    has cleaned.csv "^round,source,'=t,faulty$"
    cmp <(tail -n +2 stuck.csv | awk -F, '{ print $0 "," ($3 == 85) }') <(tail -n +2 cleaned.csv)
    has report.html '>stuck at 85 since round 21<'
}

test_json_lines_name_each_rounds_faulty_sources() {
    review stuck.csv --format jsonl --errors --quiet
    [[ ! -s err ]] || fail "--quiet said: $(cat err)"
    has out '^\{"round":"20","estimate":\{"=t":[0-9.]+\},"standard_error":\{"=t":0\.[0-9]+\},"reports":7,"faulty":\[\]\}$'
    has out '^\{"round":"21",.*"faulty":\["s7"\]\}$'
}

test_every_shape_of_input_gives_the_same_review() {
    orme review stuck.csv --quiet | cut -d, -f2 | tail -n +2 >expected
    same() { orme review --quiet "$@" | cut -d, -f2 | tail -n +2 | cmp - expected || fail "$* differs"; }
    { head -n 1 stuck.csv && tail -n +2 stuck.csv | sort -t, -k3,3; } >shuffled.csv
    same shuffled.csv
    # A review waits for the end of a pipe, so its rows need no order.
    gzip -c shuffled.csv | same -
    awk -F, 'NR == 1 { printf "round,s1,s2,s3,s4,s5,s6,s7"; next } $2 == "s1" { printf "\n%s", $1 } { printf ",%s", $3 }' stuck.csv >wide.csv
    same wide.csv
    awk -F, 'NR > 1 { printf "{\"time\": %d, \"sensor\": \"%s\", \"x\": %s}\n", 1750000020 + 60 * $1 + NR % 7, $2, $3 }' stuck.csv >log.jsonl
    same log.jsonl --every 1m
    mkdir each
    awk -F, 'NR > 1 { file = "each/" $2 ".csv"; print ($1 == 1 ? "round,x\n" : "") $1 "," $3 >file }' stuck.csv
    same each/*.csv
}

test_the_labels_decide_whether_rounds_have_an_order() {
    sed -E '2,$s/^/clip-/' stuck.csv >named.csv
    review named.csv --episodes episodes.csv
    says "taken as items in no order; if they are times, give --ordered true"
    [[ $(wc -l <episodes.csv) == 1 ]] || fail "$(cat episodes.csv)"
    review --ordered named.csv --episodes episodes.csv
    says "taken in order of time"
    has episodes.csv '^s7,.*,clip-21,clip-60,'
    review stuck.csv --ordered false
    says "taken as items in no order"
    # Each of these raters scores 3 of 60 numbered items.
    awk 'BEGIN { print "item,rater,score"; for (r = 0; r < 80; r++) for (i = 0; i < 3; i++) print (r + i * 17) % 60 ",r" r "," 1 + (r * r + i) % 5 }' >pool.csv
    review pool.csv
    says "taken as items in no order"
    says "and 65 more sources; --sources FILE ranks them all"
}

test_a_gap_within_the_tolerance_is_no_fault() {
    awk -F, -v OFS=, '$3 == 85 { $3 = 22 + sin($1) / 4 } 1' stuck.csv >high.csv
    suspects_are s7 high.csv
    suspects_are "" high.csv --tolerance 3
    exits 2 "tolerance" orme review high.csv --tolerance -1
}

test_each_value_is_marked_by_itself() {
    awk -F, 'NR == 1 { print "round,source,heat,damp,n"; next } { print $0 "," (NR == 2 ? "" : 50 + sin(NR * NR)) "," 1 + NR % 2 }' stuck.csv >two.csv
    suspects_are s7 two.csv --weights n --cleaned cleaned.csv
    has cleaned.csv '^round,source,heat,damp,weight,faulty,heat_faulty,damp_faulty$'
    has cleaned.csv '^1,s1,[0-9.]+,,1,0,0,0$'
    has cleaned.csv '^21,s7,85,[0-9.]+,1,1,1,0$'
}

test_names_stay_text_in_a_spreadsheet() {
    sed -E 's/,s7,/,=cmd(),/; 2,$s/^/@/' stuck.csv >formulas.csv
    review formulas.csv --ordered true --sources sources.csv --episodes episodes.csv --cleaned cleaned.csv
    has sources.csv "^'=cmd\(\),1,.*,'@21,'@60,"
    ! grep -E '(^|,)"?[=@]' out sources.csv episodes.csv cleaned.csv || fail "a cell is a formula"
}

test_angles_pass_through_north() {
    awk 'BEGIN { print "round,source,heading"; for (t = 0; t < 40; t++) for (s = 1; s <= 5; s++) print t ",s" s "," (700 + t + 3 * sin((t + s) ^ 2 * s) + 40 * (s == 2 && t >= 10)) % 360 }' >vanes.csv
    suspects_are s2 vanes.csv --angles heading --report report.html
    near "$(cell out 15 2)" 355 3
    near "$(cell out 25 2)" 5 3
}

test_an_empty_round_or_group_is_no_failure() {
    table gaps.csv round,site,source,x 1,a,p,1 1,a,q,2 1,a,r,3 2,a,p,NA 1,b,p,NA
    review gaps.csv --by site --sources sources.csv --cleaned cleaned.csv --report report.html
    has out '^a,2,NaN$'
    has out '^b,1,NaN$'
    near "$(grep ^a,1, out | cut -d, -f3)" 2 0.01
    says "no value was usable"
    exits 2 "no round has a usable value" orme review gaps.csv --by site --minimum 10
}

test_a_failed_review_changes_no_file() {
    echo old >kept.csv
    { cat stuck.csv && echo 60,s1,3; } >twice.csv
    exits 2 "reports twice" orme review twice.csv --sources kept.csv
    [[ ! -s out && $(cat kept.csv) == old ]] || fail "something was written"
    exits 2 "--cleaned" orme review stuck.csv --cleaned stuck.csv
    exits 2 "--episodes" orme review stuck.csv --sources kept.csv --episodes kept.csv
}

test_the_estimate_holds_while_the_warmest_sensor_is_silent() {
    silent_sensor >silent.csv
    suspects_are "" silent.csv
    near "$(cell out 16 2)" 12 0.15
    near "$(cell sources.csv shelf 12)" 2 0.1
    near "$(cell sources.csv floor 12)" -2 0.1
}

test_a_gauge_that_never_sees_rain_is_the_only_suspect() {
    awk 'BEGIN {
        print "day,g1,g2,g3,g4,g5,g6,g7"
        for (t = 1; t <= 56; t++) {
            rain = t % 7 == 2 || t % 7 == 3 ? 2 + t % 9 : 0
            total += rain
            printf "%d", t
            for (g = 1; g <= 7; g++) printf ",%.1f", g == 5 ? 0 : rain * (1 + sin(t * g * g) / 2)
            print ""
        }
        print total >"total"
    }' >rain.csv
    suspects_are g5 rain.csv
    near "$(awk -F, '{ sum += $2 } END { print sum }' out)" "$(cat total)" 7
}

test_a_level_that_never_moves_gives_no_gain() {
    pegged_price >pegged.csv
    review pegged.csv --sources sources.csv
    ! grep -E ',gain,.*times' sources.csv || fail "a gain was found"
}

test_a_harsh_judge_does_not_decide_the_winner() {
    # Entry e01 is the best, but meets the two harsh judges. Each entry meets three of the six.
    awk 'BEGIN {
        split("-2 -2 0 0 2 2", lean)
        print "entry,judge,score"
        for (e = 1; e <= 18; e++) for (i = 0; i < 3; i++) {
            j = 1 + (e - 1 + i * (e > 12 ? 2 : 1)) % 6
            printf "e%02d,j%d,%.1f\n", e, j, (e == 1 ? 7.5 : 4 + e % 4 * 0.8) + lean[j] + sin(e * j * j) / 5
        }
    }' >contest.csv
    winner() { tail -n +2 | sort -t, -k2,2gr | sed -n 1s/,.*//p; }
    [[ $(orme estimate contest.csv --epsilon 0 --quiet | winner) != e01 ]] || fail "the plain mean is right too"
    suspects_are "" contest.csv
    [[ $(winner <out) == e01 ]] || fail "$(cat out)"
    near "$(cell sources.csv j1 12)" -2 0.3
}

test_the_demos_faults_are_found() {
    awk -f "$root/examples/data/warehouse.awk" >warehouse.csv
    suspects_are "aisle-3 dock-east mezzanine packing" warehouse.csv --every 30m
    [[ $(awk -F, '$2 == 1 { print $1 "," $4 }' sources.csv | sort | paste -sd ' ') == "aisle-3,stuck dock-east,offset mezzanine,drift packing,noisy" ]] ||
        fail "$(cat err)"
}

run_tests
