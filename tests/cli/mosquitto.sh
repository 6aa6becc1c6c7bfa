#!/usr/bin/env bash
# The tool behind mosquitto_sub, with a real broker on a local port. It needs `scripts/setup mqtt`, or else is skipped.
# Usage: tests/cli/mosquitto.sh TOOL
# shellcheck source=tests/cli/shell.sh
source "$(dirname "${BASH_SOURCE[0]}")/shell.sh"
PATH=$PATH:/usr/sbin
command -v mosquitto mosquitto_sub >/dev/null || exit 77
trap 'jobs -p | xargs -r kill 2>/dev/null || true; rm -rf "$work"' EXIT

# await FILE TEXT
await() {
    for _ in $(seq 600); do
        if grep -qE -- "$2" "$1" 2>/dev/null; then return; fi
        sleep 0.1
    done
    fail "\"$2\" never came in $1: $(cat "$1")"
}

# A port may be taken. No client connects until this broker says that it has it.
for _ in 1 2 3 4 5; do
    port=$((20000 + RANDOM % 10000))
    printf 'listener %s 127.0.0.1\nallow_anonymous true\nlog_type all\n' $port >broker.conf
    mosquitto -c broker.conf 2>broker.log &
    await broker.log 'running|Error'
    if grep -q running broker.log; then break; fi
done
grep -q running broker.log || fail "the broker did not start: $(cat broker.log)"
broker=(-h 127.0.0.1 -p "$port" -q 1)

mkfifo messages
mosquitto_sub "${broker[@]}" -t 'tanks/#' >messages &
orme estimate - --round time --source device --values level --every 1m --epsilon 0.25 --skip-bad-rows \
    --format jsonl --state tanks.orme --save-every 1m <messages >estimates.jsonl 2>err &
tool=$!
await broker.log SUBACK
mosquitto_sub "${broker[@]}" -t 'tanks/#' -i wrapper -F %J -C 5 >wrapped.jsonl &
await broker.log "SUBACK to wrapper"

awk 'BEGIN { srand(3); for (minute = 0; minute < 12; ++minute) { if (minute == 4) print "offline"; for (tank = 1; tank <= 5; ++tank)
    printf "{\"time\": %d, \"device\": \"tank-%d\", \"level\": %.3f}\n", 1700000040 + 60 * minute + tank, tank, 1.5 + rand() / 50 + (tank == 5) } }' |
    mosquitto_pub "${broker[@]}" -t tanks/all -l
await estimates.jsonl '"round":"2023-11-14T22:23:00Z"'
kill -TERM $tool
wait $tool || (($? == 143))

tail -n 1 estimates.jsonl | grep -qE '"level":1\.5[0-2].*"distrusted":\["tank-5"\]' || fail "$(cat estimates.jsonl)"
grep -q BAD_ROWS estimates.jsonl
echo '{"time": 1700001000, "device": "tank-1", "level": 1.5}' >next.jsonl
exits 0 "3 rounds after 10 saved rounds" orme estimate next.jsonl --every 1m --state tanks.orme
says "tank-5 (0.0"
exits 0 '"payload.level"' orme estimate wrapped.jsonl --round tst --source topic --values payload.level --every 1h
