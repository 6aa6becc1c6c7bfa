# shellcheck shell=bash
# Panels and checks that the tests of verdicts share. Source it after shell.sh.

has() { grep -qE -- "$2" "$1" || fail "$1 lacks \"$2\": $(head -c 2000 "$1")"; }
# cell FILE KEY COLUMN: of the row whose first cell is KEY.
cell() { awk -F, -v key="$2" -v column="$3" '$1 == key { print $column }' "$1"; }
# near VALUE EXPECTED MARGIN
near() {
    awk -v x="$1" -v y="$2" -v margin="$3" 'BEGIN { exit !(x ~ /[0-9]/ && x - y <= margin && y - x <= margin) }' ||
        fail "\"$1\" is not within $3 of $2: $(cat err)"
}

# Seven sensors near 20, of which s7 is stuck at 85 from round 21 of 60.
stuck_sensor() {
    awk 'BEGIN {
        print "round,source,=t"
        for (t = 1; t <= 60; t++) for (s = 1; s <= 7; s++) print t ",s" s "," (s == 7 && t > 20 ? 85 : 20 + sin(t * s * s) / 4)
    }'
}

# Three sound sensors at 10, 12 and 14. The warmest sends nothing in rounds 15 to 18.
silent_sensor() {
    awk 'BEGIN {
        print "round,floor,bench,shelf"
        for (t = 1; t <= 30; t++) {
            printf "%d", t
            for (s = 1; s <= 3; s++) printf (s == 3 && t >= 15 && t <= 18 ? "," : ",%.2f"), 8 + 2 * s + sin(t * s * s) / 10
            print ""
        }
    }'
}

# Two feeds give a price of 1 throughout, and the third gives a shade more.
pegged_price() {
    awk 'BEGIN { print "round,north,east,west"; for (t = 1; t <= 48; t++) print t ",1.000,1.000," 1.002 + (t * t % 7 < 2) / 1000 }'
}
