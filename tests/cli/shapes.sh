#!/usr/bin/env bash
# Tables as real tools export them give the right means, or a message whose advice works.
# Usage: tests/cli/shapes.sh TOOL
# shellcheck source=tests/cli/shell.sh
source "$(dirname "${BASH_SOURCE[0]}")/shell.sh"

test_a_row_for_each_source() {
    table raters.csv 'Listener,song A,song B' u1,70,20 u2,74,26 u3,NA,23 Average,72,23
    means "round,value song A,72 song B,23" raters.csv
    means "round,value song A,72 song B,23" - --layout by-source <raters.csv
    table dated.csv well,2024-02-01,2024-01-01 p,1,2 q,3,4
    means "round,value 2024-01-01,3 2024-02-01,2" dated.csv
    table numbered.csv rater,Up,Jaws 1,4,2 2,4,3 3,5,1 4,5,2
    means "round,value Up,4.5 Jaws,2" numbered.csv
    table unclear.csv name,ann,bob p,1,2 q,3,4
    refused "--layout by-source --source name" unclear.csv
    means "round,value p,1.5 q,3.5" unclear.csv --round name
}

test_a_survey_with_three_header_rows() {
    table survey.csv 'EndDate,Progress,Duration (in seconds),ResponseId,Q7,Q8' \
        'End Date,Progress,Duration (in seconds),Response ID,Is it loud?,Is it clear?' \
        '"{""ImportId"":""endDate""}","{""ImportId"":""progress""}","{""ImportId"":""duration""}","{""ImportId"":""_recordId""}","{""ImportId"":""QID7""}","{""ImportId"":""QID8""}"' \
        '2024-06-01 09:00:00,100,31,R_x,1,6' '2024-06-01 09:40:00,100,95,R_y,2,7' '2024-06-02 15:10:00,100,52,R_z,3,5'
    refused "--layout by-source --source ResponseId --values Q7,Q8" survey.csv
    means "round,value Q7,2 Q8,6" survey.csv --layout by-source --source ResponseId --values Q7,Q8
    means "round,value Q7,2 Q8,6" survey.csv --layout by-source
    sed -i '1s/EndDate/enddate/' survey.csv
    means "round,value Q7,2 Q8,6" survey.csv --layout by-source
    table form.csv 'Timestamp,Is it loud?,Is it clear?' '2024-06-01 09:00:00,1,6' '2024-06-01 09:05:00,2,7' '2024-06-01 09:09:00,3,5'
    refused "--layout by-source" form.csv
    means "round,value Is it loud?,2 Is it clear?,6" form.csv --layout by-source
}

test_a_logger_with_four_header_rows_and_a_counter() {
    table logger.dat '"TOA5","weir","CR300","77","CR300.Std.10","CPU:w.CR300","905","Daily"' \
        '"TIMESTAMP","RECORD","Lvl(1)","Lvl(2)","Lvl(3)"' '"TS","RN","m","m","m"' '"","","Smp","Smp","Smp"' \
        '"2024-03-01 00:00:00",700,2.1,2.2,2.6' '"2024-03-02 00:00:00",701,"NAN",2.5,2.7'
    means "round,value 2024-03-01 00:00:00,2.3 2024-03-02 00:00:00,2.6" logger.dat
    means "round,value 2024-03-01 00:00:00,2.3 2024-03-02 00:00:00,2.6" - <logger.dat
    says '"RECORD"'
}

test_annotated_csv_with_quantities_in_a_column() {
    local top=('#datatype,string,long,dateTime:RFC3339,dateTime:RFC3339,dateTime:RFC3339,double,string,string,string'
        '#default,mean,,,,,,,,' ',result,table,_start,_stop,_time,_value,_field,_measurement,host')
    local span=2024-01-01T00:00:00Z,2024-01-02T00:00:00Z
    table flux.csv "${top[@]}" ",,0,$span,2024-01-01T01:00:00Z,7,load,cpu,h1" ",,0,$span,2024-01-01T02:00:00Z,9,load,cpu,h1" \
        ",,1,$span,2024-01-01T01:00:00Z,8,load,cpu,h2" '' "${top[@]}" ",,2,$span,2024-01-01T01:00:00Z,40,idle,cpu,h1"
    means "round,idle,load 2024-01-01T01:00:00Z,40,7.5 2024-01-01T02:00:00Z,NaN,9" flux.csv
}

test_variables_and_where() {
    table hub.csv week,team,region,ahead,value 1,p,east,10,50 1,p,east,2,10 1,p,west,2,30 1,q,east,10,54 1,q,east,2,12 1,q,west,2,36
    refused "--variable region,ahead" hub.csv
    if grep -q -- --duplicates err; then fail "it advises --duplicates"; fi
    means "round,east_2,east_10,west_2 1,11,52,33" hub.csv --variable region,ahead
    means "round,value 1,52" hub.csv --where region=east --where ahead=10.0
    means "round,value 1,33" hub.csv --where 'region!=east' --values value
    refused '"east", "west"' hub.csv --where region=north
    table sparse.csv week,team,region,value 1,p,east,5 1,q,east,6 1,r,east,7 1,p,west,9
    refused "--variable region" sparse.csv
    table two.csv time,gas,a,b 1,no2,1,3 1,o3,10,30 2,no2,5,7
    means "round,no2,o3 1,2,20 2,6,NaN" two.csv --variable gas
}

test_ids_and_positions_are_no_values() {
    table air.csv 'sensor_id;location;lat;lon;timestamp;pm10;durP1' '7;70;48.11;9.21;2024-01-01T10:00:00;20.5;' \
        '8;81;48.12;9.22;2024-01-01T10:00:00;21.5;' '9;93;48.13;9.20;2024-01-01T10:00:00;900.5;' \
        '12;95;48.90;9.90;2024-01-01T10:00:00;21.0;' '15;97;48.14;9.25;2024-01-01T10:00:00;20.0;'
    orme estimate air.csv --trust trust.csv --quiet >out
    [[ $(head -n 1 out) == round,pm10 && $(tail -n 1 out) == *,2[01].* && $(sed -n 2p trust.csv) == 9,* ]]
    table fixes.csv round,source,lat,lon 1,a,48.1,9.5 1,b,48.3,9.7
    means "round,lat,lon 1,48.2,9.6" fixes.csv
    table serials.csv round,source,box,x 1,a,5550012,1 1,b,5550987,3 2,a,5550012,2 2,b,5550987,4
    means "round,x 1,2 2,3" serials.csv
    { echo time,scan,north,south && for i in 1 2 3 4 5 6; do echo "0$i:00,4$i,1.5,2.5"; done; } >counted.csv
    means "round,value 01:00,2 02:00,2 03:00,2 04:00,2 05:00,2 06:00,2" counted.csv
    table rising.csv time,north,south 01:00,1,1.5 02:00,2,2.5 03:00,3,3.5 04:00,4,4.5 05:00,5,5.5 06:00,6,6.5
    means "round,value 01:00,1.25 02:00,2.25 03:00,3.25 04:00,4.25 05:00,5.25 06:00,6.25" rising.csv
    table totals.csv item,ann,bob,Total 1,2,4,6 2,1,2,3
    means "round,value 1,3 2,1.5" totals.csv
}

test_a_labelling_export_asks_which_column_is_the_round() {
    table labels.csv annotation_id,annotator,created_at,id,lead_time,stars 1,4,2024-05-01T10:00:01Z,31,2.5,5 \
        2,9,2024-05-01T10:03:07Z,31,8.5,4 3,4,2024-05-01T10:00:19Z,32,3.5,1 4,9,2024-05-01T10:04:40Z,32,1.5,2
    refused "--round id --source annotator --values stars" labels.csv
    means "round,stars 31,4.5 32,1.5" labels.csv --round id --source annotator --values stars
}

test_a_weather_service_with_dates_in_digits_and_quality_flags() {
    table dwd.txt 'STATIONS_ID;MESS_DATUM;QN_9;TT_TU;eor' '  7;2024010100;  3;  1.5;eor' '  7;2024010101;  3;  2.5;eor' \
        ' 19;2024010100;  3;  2.5;eor' ' 19;2024010101;  1;  3.5;eor'
    means "round,TT_TU 2024010100,2 2024010101,3" dwd.txt
    sed -i '1s/.*/wmo;obs;QN_9;TT_TU;eor/' dwd.txt
    refused "--round and --source" dwd.txt --ignore QN_9
}

test_a_crowd_batch_and_a_listening_test() {
    local made="Mon Jan 01 10:00:00 PST 2024"
    table batch.csv HITId,Reward,CreationTime,MaxAssignments,WorkerId,WorkTimeInSeconds,Answer.stars,Approve \
        "HA,\$0.10,$made,2,W1,31,4" "HA,\$0.10,$made,2,W2,18,5" "HB,\$0.10,$made,2,W1,12,1" "HB,\$0.10,$made,2,W2,40,2"
    means "round,Answer.stars HA,4.5 HB,1.5" batch.csv
    table mushra.csv email,age,trial_id,rating_stimulus,rating_score,rating_time a@example.org,31,t1,ref,98,5100 \
        a@example.org,31,t1,low,20,5100 b@example.org,47,t1,ref,94,7300 b@example.org,47,t1,low,30,7300
    refused "--variable rating_stimulus" mushra.csv
    means "round,low,ref t1,25,96" mushra.csv --variable rating_stimulus
}

test_a_radio_log_whose_model_is_not_its_source() {
    local second id
    for second in 1 2; do
        for id in 1 2 6; do echo "{\"time\":\"2024-01-01 10:00:$second$id\",\"model\":\"m$((id / 6))\",\"id\":$id,\"channel\":1,\"temp\":$id.5}"; done
    done >radio.json
    refused "--source id" radio.json --every 1m
    means "round,temp 2024-01-01 10:00:00,3.5" radio.json --every 1m --source id
}

test_formula_errors_and_closing_totals_are_left_out() {
    table sheet.csv Lot,A,B,C '1,2,#DIV/0!,4' '2,#WERT!,5,7' '3,1,Err:502,2' Total,3,5,13 Max,2,5,7 'Checked by QA,,,'
    means "round,value 1,3 2,6 3,1.5" sheet.csv
    says "3 formula errors" && says "2 rows of totals"
    table films.csv film,ann,bob Up,1,2 Max,3,4 Total,4,6
    means "round,value Up,1.5 Max,3.5" films.csv
    table long.csv round,source,x 1,a,1 1,b,2 Total,,3
    means "round,x 1,1.5" - <long.csv
}

test_prefixes_are_converted_and_other_units_refused() {
    table power.csv 'time,a,b' '1,900 W,1.1 kW' '2,0.002 MW,2200 W'
    refused '--unit "W"' power.csv
    means "round,value 1,1000 2,2100" power.csv --unit W
    means "round,value 1,1000 2,2100" power.csv --unit W --unit kW
    means "round,value 1,1 2,2.1" power.csv --unit kW
    table tight.csv time,a,b,c 1,900,1.2kW,900
    refused '--unit "kW"' tight.csv
    means "round,value 1,1000" tight.csv --unit W
    table heat.csv 'time,a,b' '1,20 °C,68 °F'
    refused "cannot be converted" heat.csv --unit °C --unit °F
    refused "cannot be converted" heat.csv --unit °C
    table column.csv round,source,value,unit 1,a,1.2,kg 1,b,1000,g
    means "round,value 1,1100" column.csv
    means "round,value 1,1.1" column.csv --unit kg
    table other.csv round,source,value,unit 1,a,20,C 1,b,68,F 1,c,22,degC
    refused "--where unit=C" other.csv
    means "round,value 1,20" other.csv --where unit=C
    table titles.csv 'time,a (W),b (kW)' 1,900,1.1
    means "round,value 1,1000" titles.csv
}

test_a_missing_value_code_draws_a_warning() {
    table skipped.csv item,p,q,r 1,3,-1,5 2,-1,2,1 3,4,4,4
    means "round,value 1,2.33333 2,0.666667 3,4" skipped.csv
    says "--missing -1"
    means "round,value 1,4 2,1.5 3,4" skipped.csv --missing -1
    warns_of_nothing
    table votes.csv item,p,q,r 1,1,-1,0 2,-1,-1,1
    means "round,value 1,0 2,-0.333333" votes.csv
    warns_of_nothing
    table cold.csv time,a,b,c 1,-3.5,-9999,-4.5
    orme estimate cold.csv >out 2>err
    says "--missing -9999"
}

test_advice_on_text_names_every_word() {
    table words.csv round,a,b,c 1,1,ERR,3 '2,no data,2,4' 3,--,5,6
    refused '--missing "no data" --missing=-- --missing ERR' words.csv
    means "round,value 1,2 2,3 3,5.5" words.csv --missing "no data" --missing=-- --missing ERR
}

test_angles_go_round_the_circle() {
    table vanes.csv time,vane,heading,gust 1,a,340,5 1,b,358,6 1,c,22,7 2,a,260,1 2,b,270,2 2,c,280,3
    means "round,heading,gust 1,0,6 2,270,2" vanes.csv --angles heading
    warns_of_nothing
    orme estimate vanes.csv >out 2>err
    says "--angles heading"
    table liar.csv time,a,b,c,d,e 1,358,359,1,2,181
    orme estimate liar.csv --angles value --quiet | awk -F, 'NR == 2 { exit !($2 < 3 || $2 > 357) }'
    table twice.csv time,vane,dir 2024-01-01T00:00:01Z,a,350 2024-01-01T00:00:02Z,a,20
    means "round,dir 2024-01-01T00:00:00Z,5" twice.csv --angles dir --every 1m
}

test_columns_of_different_quantities_draw_a_warning() {
    table station.csv time,pressure,temp_in,temp_out,humidity 1,1001,20,19,45 2,1002,21,20,47
    orme estimate station.csv >out 2>err
    says "do not seem to measure one thing" && says "--values temp_in,temp_out"
    table nameless.csv time,p,q,r,s 1,1001,20,19,0.5 2,1002,21,20,0.6
    orme estimate nameless.csv >out 2>err
    says "--values q,r"
    table broken.csv time,p,q,r 1,1001,20,19 2,1002,21,20
    orme estimate broken.csv >out 2>err
    warns_of_nothing
}

test_round_numbers_of_any_length() {
    local big=340282366920938463463374607431768211
    table ids.csv round,source,x ${big}457,a,5 ${big}456,a,1 ${big}456,b,3 99,a,0
    means "round,x 99,0 ${big}456,2 ${big}457,5" ids.csv
}

test_a_file_for_each_source() {
    mkdir -p fridge
    table fridge/top.csv 'Time,Temp (C)' '2024-04-01 12:00:09,5.0' '2024-04-01 12:10:09,5.4'
    table fridge/low.csv 'Export' 'timestamp;Probe 2 (C)' '2024-04-01 12:04:00;3,0' '2024-04-01 12:14:00;3,2'
    sed -i 's/,\([0-9]\)$/.\1/' fridge/low.csv
    table fridge/idle.csv 'Time,Temp (C)'
    gzip -f fridge/top.csv
    means "round,value 2024-04-01 12:00:00,4 2024-04-01 12:10:00,4.3" fridge/* --every 10m --trust trust.csv
    [[ $(tail -n +2 trust.csv | cut -d, -f1 | sort | paste -sd ' ') == "low top" ]]
    says 'no rows in "fridge/idle.csv"'
    table fridge/us.csv 'Time,Temp (F)' '2024-04-01 12:00:09,41.0'
    refused 'is in "F"' fridge/* --every 10m
    refused "given twice" fridge/us.csv ./fridge/us.csv
    table ann.csv item,x,y 1,1,10 2,2,20
    table bob.csv item,y,x 1,30,3 2,40,4
    means "round,x,y 1,2,20 2,3,30" ann.csv bob.csv
}

test_files_that_are_parts_of_one_table() {
    table jan.csv day,a,b 2024-01-01,1,3 2024-01-02,2,4
    table feb.csv day,b,a,c 2024-02-01,5,6,7
    means "round,value 2024-01-01,2 2024-01-02,3 2024-02-01,6" feb.csv jan.csv
    table one.csv round,source,x 1,a,1 2,a,2
    table two.csv round,source,x 1,b,3 2,b,oops
    refused 'line 3 of "two.csv"' one.csv two.csv
    means "round,x 1,2 2,2" one.csv two.csv --missing oops
}

test_json() {
    table feed.jsonl '// a remark' '{"ts":1,"node":"a","data":{"v":1.5,"w":[1,2]}}' '' '{"node":"b","ts":1,"data":{"v":2.5,"w":[3,null]}}' \
        '{"ts":2,"node":"a","data":{"v":NaN,"w":["5",6]},"ok":true}'
    local right="round,data.v,data.w.1,data.w.2 1,2,2,2 2,NaN,5,6"
    means "$right" feed.jsonl
    gzip <feed.jsonl | means "$right" -
    { echo '[' && sed '1d; /^$/d; $!s/$/,/; s/,"/,\n  "/g' feed.jsonl && echo ']'; } >array.json
    means "$right" array.json
    printf '{"ts":2,"node":"b","da\noffline\n' >>feed.jsonl
    refused "line 6: this is not valid JSON" feed.jsonl
    means "$right" - --skip-bad-rows <feed.jsonl
    says "2 bad rows"
    table wrapped.json '{"time":1,"rows":[{"id":1,"a":2},{"id":2,"a":3}]}'
    refused "jq -c" wrapped.json
    { printf '{"a":' && head -c 100000 /dev/zero | tr '\0' '['; } >deep.json
    refused "nested past the limit" deep.json
}

test_gzip() {
    { printf 'round,a,b\n1,1,3\n' | gzip && printf '2,5,7\n' | gzip; } >two.gz
    means "round,value 1,2 2,6" two.gz
    head -c -4 two.gz >short.gz
    refused "cut short" short.gz
    { printf 'round,a,b\n1,1,3\n1,1,3\n' && head -c 30000000 /dev/zero | tr '\0' '\n'; } | gzip -1 >bomb.gz
    refused "limit of 200 times" bomb.gz
}

run_tests
