#!/usr/bin/env bash
# Each piece of advice is followed word for word, and must lead to the right numbers.
# Usage: tests/cli/advice.sh TOOL
# shellcheck source=tests/cli/shell.sh
source "$(dirname "${BASH_SOURCE[0]}")/shell.sh"

# advises "FLAGS" "LINE LINE..." ARGUMENT...: the tool offers just these flags. With them it gives these plain means,
# and has no more to advise.
advises() {
    orme estimate "${@:3}" >out 2>err || true
    local word='("[^"]*"|[^ ,]+(,[^ ,]+)*)' flags
    grep -oP "(; give|, give|, or)\K( --signed-angles| --number-rows| --[a-z-]+ $word)+" err | grep -qxF -- " $1" ||
        fail "${*:3} does not advise $1: $(cat err)"
    mapfile -t flags < <(xargs printf '%s\n' <<<"$1")
    means "$2" "${@:3}" "${flags[@]}"
    warns_of_nothing
}

# Three places time a server, each when it likes. Two rows share a time, and a column named like a round never changes.
probes() {
    echo "time,lag,step,$1,distance"
    local minute=0 lag
    for lag in 2 5 3; do
        printf '2025-02-01 08:%02d:%s\n' $((minute + 1)) "10,$lag.1,1,oslo,12.$lag" $((minute + 4)) "30,$lag.2,1,lima,107.$lag" \
            $((minute + 7)) "50,$lag.6,1,pune,64.$lag"
        minute=$((minute + 10))
    done
}

test_sources_that_report_at_their_own_times() {
    local right="round,lag 2025-02-01 08:00:00,2.3 2025-02-01 08:10:00,5.3 2025-02-01 08:20:00,3.3"
    probes monitor >known.csv
    advises "--every 10m --values lag" "$right" known.csv
    probes vantage >unknown.csv
    advises "--source vantage --every 10m --values lag" "$right" unknown.csv
    sed -i s/08:04:30/08:01:10/ unknown.csv
    advises "--source vantage --every 10m --values lag" "$right" unknown.csv
}

test_a_folder_for_each_source() {
    local team day add=0
    for team in ash elm oak; do
        mkdir -p "hub/$team"
        for day in 1 2; do
            table "hub/$team/$day.csv" location,date,ahead,q,value "east,2025-01-0$day,1,0.1,$((day * 10 + add))" \
                "east,2025-01-0$day,1,0.9,$((day * 30 + add))" "west,2025-01-0$day,1,0.1,$((day * 100 + add))" \
                "west,2025-01-0$day,1,0.9,$((day * 300 + add))"
        done
        add=$((add + 2))
    done
    advises "--source-from folder --variable location,q --values value" \
        "round,east_0.1,east_0.9,west_0.1,west_0.9 2025-01-01,12,32,102,302 2025-01-02,22,62,202,602" hub/*/*.csv
    says "3 sources"
    advises "--source-from file --variable location,q" \
        "round,east_0.1,east_0.9,west_0.1,west_0.9 2025-01-01,12,32,102,302" hub/*/1.csv --ignore ahead
}

test_a_few_sources_among_many_other_columns() {
    table pack.csv time,B1,B2,B3,on,off,fault,floor,amps,pack 10:00:01,3.3,3.4,3.2,0,0,0,2.8,-2.5,9.9 \
        10:00:02,3.2,3.3,3.1,0,0,0,2.8,-2.4,9.6 10:00:03,3.1,3.2,3.0,0,0,0,2.8,-2.6,9.3 10:00:04,3.0,3.1,2.9,0,0,0,2.8,-2.5,9.0
    advises "--values B1,B2,B3" "round,value 10:00:01,3.3 10:00:02,3.2 10:00:03,3.1 10:00:04,3" pack.csv
    sed -i s/10:00:04/10:00:03/ pack.csv
    advises "--duplicates mean --values B1,B2,B3" "round,value 10:00:01,3.3 10:00:02,3.2 10:00:03,3.05" pack.csv
    sed -i 1s/B1,B2,B3/top,mid,low/ pack.csv
    advises "--duplicates mean --values top,mid,low" "round,value 10:00:01,3.3 10:00:02,3.2 10:00:03,3.05" pack.csv
}

test_zero_or_minus_one_for_no_reading() {
    table inputs.csv time,in1,in2,in3,in4 1,12.1,0,0,12.3 2,12.4,0,0,12.6 3,12.0,0,0,12.2
    advises "--missing 0" "round,value 1,12.2 2,12.5 3,12.1" inputs.csv
    table votes.csv round,a,b,c,d 1,0.81,0,0.83,-1 2,0,0.85,0.87,0.86 3,-1,0,0.88,0.9
    advises "--missing -1 --missing 0" "round,value 1,0.82 2,0.86 3,0.89" votes.csv
}

test_zero_that_is_a_reading_draws_no_advice() {
    table stars.csv item,a,b,c 1,0,1,1 2,5,5,4 3,0,0,2 4,4,4,4
    table pump.csv time,a,b,c 1,0,0,0 2,0,0,0 3,50.1,50.2,50.3 4,50.2,50.1,50.3
    table rain.csv day,a,b,c 1,0,0.2,0.1 2,7.5,7.9,7.1 3,0,0,0.3 4,2.2,2.4,2.1
    local file
    for file in stars.csv pump.csv rain.csv; do
        orme estimate $file >out 2>err
        warns_of_nothing
    done
}

test_directions() {
    table signed.csv time,a,b,c 1,100,102,104 2,177,179,-178 3,-170,-171,-172
    advises "--angles value --signed-angles" "round,value 1,102 2,179.333 3,-171" signed.csv
    table north.csv time,a,b,c 1,355,358,4
    advises "--angles value" "round,value 1,359" north.csv
    table yaw.csv time,imu,yaw 1,a,1.5 1,b,1.7 2,a,3.1 2,b,-3.0
    advises "--radians yaw" "round,yaw 1,1.6 2,-3.09159" yaw.csv
    table turn.csv time,a,b,c,d 1,6.2,6.25,0.1,0.15
    advises "--radians value" "round,value 1,0.0334073" turn.csv
}

test_a_clock_log_with_spaces_and_julian_days() {
    table clock.log '60310 86110.5 10.1.12.7   9314  0.001' '60310 86290.25 10.1.12.80  941a  0.003' \
        '60311    10.5 10.1.12.7   9314  0.004' '60311   190.0  10.1.12.80  941a  0.006' \
        '60311   310.5 10.1.12.7   9314  0.002' '60311   490.0  10.1.12.80  941a  0.002'
    local right="2024-01-01 23:55:00,0.002 2024-01-02 00:00:00,0.005 2024-01-02 00:05:00,0.002"
    advises "--every 5m" "round,column5 $right" clock.log
    means "round,lag $right" - --columns day,seconds,peer,status,lag --round day,seconds --source peer --values lag --every 5m <clock.log
}

test_quantities_in_a_column() {
    table kinds.csv week,team,region,value 1,p,east,10 1,p,west,30 1,q,east,12 1,q,west,36
    advises "--variable region" "round,east,west 1,11,33" kinds.csv
    advises "--where region=east" "round,value 1,11" kinds.csv
    table rooms.csv time,sensor,value 1,temp_a,20 1,temp_b,22 1,humidity_a,55 2,temp_a,21 2,temp_b,23 2,humidity_a,56
    advises "--where sensor=temp_a --where sensor=temp_b" "round,value 1,21 2,22" rooms.csv
}

test_rows_that_may_be_sources_or_rounds() {
    table unclear.csv name,ann,bob p,1,2 q,3,4
    advises "--layout by-source --source name" "round,value ann,2 bob,3" unclear.csv
    advises "--round name" "round,value p,1.5 q,3.5" unclear.csv
    table form.csv 'Timestamp,Is it loud?,Is it clear?' '2024-06-01 09:00:00,4,6' '2024-06-01 09:05:00,5,7' '2024-06-01 09:09:00,3,5'
    advises "--layout by-source" "round,value Is it loud?,4 Is it clear?,6" form.csv
    table labels.csv annotator,created_at,id,stars 4,2024-05-01T10:00:01Z,31,5 9,2024-05-01T10:03:07Z,31,4 \
        4,2024-05-01T10:00:19Z,32,1 9,2024-05-01T10:04:40Z,32,2
    advises "--round id --source annotator --values stars" "round,stars 31,4.5 32,1.5" labels.csv
}

test_two_columns_that_fit_as_the_source() {
    table crossed.csv round,lab,device,x 1,p,m,1 1,q,n,3 2,p,n,2 2,q,m,6
    advises "--source device" "round,x 1,2 2,4" crossed.csv
}

test_rising_readings_that_pass_for_rounds() {
    table rising.csv north,east,west 20.1,20.3,20.2 20.6,20.4,20.8 21.3,21.2,21.1
    advises "--number-rows" "round,value 1,20.2 2,20.6 3,21.2" rising.csv
}

test_flags_that_would_compare_nothing_are_not_offered() {
    table alone.csv round,source,x 1,a,1 1,a,2 2,a,3
    refused "check --round, --source" alone.csv
    if grep -q "give --" err; then fail "it offers flags: $(cat err)"; fi
    table nameless.csv round,sensor,x 1,,1.5 1,,2.5
    refused 'the column "sensor" is empty' nameless.csv
    table apart.csv round,source,x 1,a,1 2,b,2 3,a,3 4,b,4
    exits 0 "check --round and --source" orme estimate apart.csv
}

test_a_zone_name_with_several_meanings() {
    table cst.csv time,a,b '2025-02-01 22:05:00 CST,1,3' '2025-02-02 01:05:00 CST,5,7'
    orme estimate cst.csv --every 1d >out 2>err
    says "CST names several zones, and was taken as UTC-06:00"
    means "round,value 2025-02-01T00:00:00+08:00,2 2025-02-02T00:00:00+08:00,6" cst.csv --every 1d --zone +08:00
    warns_of_nothing
    means "round,value 2025-02-02T00:00:00Z,4" cst.csv --every 1d --zone UTC
    says "CST names several zones"
    if orme estimate cst.csv --zone Asia/Shanghai 2>&1 | grep -q "this build"; then return; fi
    means "round,value 2025-02-01T22:00:00+08:00,2 2025-02-02T01:00:00+08:00,6" cst.csv --every 1h --zone Asia/Shanghai
    # Winter time, kept in summer.
    sed -i s/2025-02/2025-07/ cst.csv
    means "round,value 2025-07-01T23:00:00-05:00,2 2025-07-02T02:00:00-05:00,6" cst.csv --every 1h --zone America/Chicago
    warns_of_nothing
}

run_tests
