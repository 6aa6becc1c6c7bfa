#!/usr/bin/env bash
# A script written against release 1.0 of the tool. It uses every flag and word, and checks every column's name.
# Never edit it after that release: if it fails, the tool has broken its users' scripts.
# Usage: tests/frozen/tool.sh TOOL_PATH
set -euo pipefail
tool=$(realpath "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'echo "FAILED at line $LINENO: $BASH_COMMAND" >&2' ERR
cd "$work"

same() { [[ $1 == "$2" ]] || { echo "FAILED: expected \"$2\", but got \"$1\"" >&2 && exit 1; }; }
heads() { same "$(head -n 1 "$1")" "$2"; }
# mean_of TABLE EXPECTED FLAG...: the table, with \n for line ends, gives these plain means.
mean_of() {
    printf %b "$1" >table.csv
    same "$("$tool" estimate table.csv --quiet --epsilon 0 "${@:3}" | paste -sd ' ')" "$2"
}

[[ $("$tool" --version) == "orme "[1-9]* ]]
"$tool" --help >/dev/null
"$tool" estimate --help >/dev/null
"$tool" simulate --help >/dev/null

"$tool" simulate --rounds 30 --sources 40 --dim 2 --epsilon 0.1 --size 5 --absent 0.05 --seed 7 --decimals 4 \
    --layout long --truth truth.csv --liars liars.csv >panel.csv
heads panel.csv round,source,value1,value2
heads truth.csv round,value1,value2
heads liars.csv source
"$tool" simulate --rounds 2 --sources 3 --layout wide >wide.csv
heads wide.csv round,s001,s002,s003
for noise in gaussian student skewed offsets uneven glitches binary; do
    "$tool" simulate --rounds 2 --noise $noise >$noise.csv
    heads $noise.csv round,source,value
done
for attack in none shift flip collude sleeper relay fold graded lower-bound; do
    "$tool" simulate --rounds 2 --attack $attack >/dev/null
done

"$tool" estimate panel.csv --method adaptive --epsilon 0.15 --window 100 --minimum -1000 --maximum 1000 --threads 1 \
    --errors --trust trust.csv --report report.html --state state.orme >out.csv 2>summary.txt
heads out.csv round,value1,value2,value1_se,value2_se
same "$(wc -l <out.csv)" 31
heads trust.csv source,trust,reports
same "$(sed -n 2,5p trust.csv | cut -d, -f1 | sort)" "$(tail -n +2 liars.csv)"
heads report.html "<!DOCTYPE html>"
[[ -s summary.txt && -s state.orme ]]
"$tool" estimate - --state state.orme --quiet <panel.csv >out.csv 2>summary.txt
heads out.csv round,value1,value2
[[ ! -s summary.txt ]]
"$tool" estimate wide.csv --layout wide --errors --quiet >out.csv
heads out.csv round,value,value_se

method() {
    "$tool" estimate "$1.csv" --quiet --method "${@:2}" >out.csv
    heads out.csv round,value
}
method gaussian filter --scale 1 --tail moments --moments 4
method binary binary --gamma 0.9 --min-group 8 --label-noise --seed 3
method gaussian gaussian --scale 1 --min_group 8 --label_noise true
method gaussian nonparametric --scale 1 --tail 1:0.5,2:0.1,4:0 --horizon 4 --label-noise=false
method gaussian block --scale 1 --tail subgaussian --horizon 4 --directions 2

mean_of 'a,b,c,d,e\n1,p,10,1,7\n1,q,11,1,7\n1,r,12,2,7\n' "round,c 1,11.25" --layout long --round a --source 2 --values c --weights d
mean_of 'a,b,c\n1,3,9\n' "round,value 1,2" --number-rows --ignore c
mean_of 'x:y:z:w\nround:source:\xE6\n1:a:1,500 kg\n1:b:?\n' "round,ж 1,1.5" \
    --encoding windows-1251 --delimiter : --header 2 --decimal comma --unit kg --missing '?'
mean_of '1\ta\t1,500\n' "round,column3 1,1500" --delimiter tab --header 0 --decimal point
dates='round,source,x\n01/02/04,a,1\n02/01/04,a,2\n03/01/03,a,3\n'
mean_of "$dates" "round,x 03/01/03,3 02/01/04,2 01/02/04,1" --dates dmy --order value
mean_of "$dates" "round,x 03/01/03,3 01/02/04,1 02/01/04,2" --dates mdy
mean_of "$dates" "round,x 01/02/04,1 02/01/04,2 03/01/03,3" --dates ymd
mean_of 'round,source,x\n2,a,1\n1,a,NA\n' "round,x 2,1 1,NaN" --order appearance
twice='round,source,x\n1,a,1\n1,a,3\n'
mean_of "$twice" "round,x 1,1" --duplicates first
mean_of "$twice" "round,x 1,3" --duplicates last
mean_of "$twice" "round,x 1,2" --duplicates mean

status=0
"$tool" estimate table.csv --duplicates error 2>/dev/null || status=$?
same $status 2
