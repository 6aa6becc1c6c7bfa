#!/usr/bin/env bash
# tool.sh, beside this, checks mostly the names of columns. This checks the numbers under them, with the same flags.
# Usage: tests/frozen/tool_results.sh TOOL_PATH
set -euo pipefail
tool=$(realpath "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'echo "FAILED at line $LINENO: $BASH_COMMAND" >&2' ERR
cd "$work"

# near TRUTH ESTIMATES MOST: they have the same rounds, and their first values are this near in root mean square.
near() {
    cmp <(cut -d, -f1 "$1") <(cut -d, -f1 "$2")
    paste -d, <(cut -d, -f2 "$1") <(cut -d, -f2 "$2") |
        awk -F, -v most="$3" 'NR > 1 { bad += $2 !~ /^-?[0-9]/; sum += ($1 - $2)^2 }
                              END { exit bad || NR < 2 || sqrt(sum / (NR - 1)) > most }'
}

# The liars would move a plain mean by 0.5.
"$tool" simulate --rounds 30 --sources 40 --dim 2 --epsilon 0.1 --size 5 --absent 0.05 --seed 7 --decimals 4 \
    --layout long --truth truth.csv >panel.csv
"$tool" estimate panel.csv --errors --quiet >whole.csv
near truth.csv whole.csv 0.25
awk -F, 'NR > 1 && !($4 > 0.1 && $4 < 0.3) { exit 1 }' whole.csv

# Two runs that share a state give what one run gives, and a third takes no round twice.
awk -F, 'NR == 1 || $1 <= 12' panel.csv >early.csv
"$tool" estimate early.csv --errors --quiet --state state.orme >first.csv
"$tool" estimate - --errors --quiet --state state.orme <panel.csv >second.csv
cmp whole.csv <(cat first.csv && tail -n +2 second.csv)
"$tool" estimate panel.csv --errors --quiet --state state.orme >third.csv
cmp third.csv <(head -n 1 whole.csv)

# Here they would move it by 2. For bits, the guarantee is an error of about epsilon.
"$tool" simulate --rounds 4 --sources 2000 --attack shift --size 20 --truth truth.csv >gaussian.csv
method() {
    "$tool" estimate "$1.csv" --quiet --method "${@:3}" >out.csv
    near truth.csv out.csv "$2"
}
method gaussian 0.1 filter --scale 1 --tail moments --moments 4
method gaussian 0.2 gaussian --scale 1 --min_group 8
method gaussian 0.5 nonparametric --scale 1 --tail 1:0.5,2:0.1,4:0 --horizon 4 --label-noise=false
method gaussian 0.5 block --scale 1 --tail subgaussian --horizon 4 --directions 2
"$tool" simulate --rounds 4 --sources 2000 --noise binary --attack shift --size 20 --truth truth.csv >binary.csv
method binary 0.1 binary --gamma 0.9 --min-group 8 --seed 3
