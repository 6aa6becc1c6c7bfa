# Prints a week's log of twelve thermometers in one warehouse, of which four go wrong. All values are invented.
# Usage: awk -f warehouse.awk [-v truth=FILE] > warehouse.csv    FILE gets the true temperature of each half hour.

# Park and Miller's generator, so that every awk prints the same log.
function uniform() { return (seed = seed * 48271 % 2147483647) / 2147483647 }
function normal() { return sqrt(-2 * log(uniform())) * cos(2 * PI * uniform()) }
function stamp(second) {
    return sprintf("2025-06-%02d %02d:%02d:%02d", 2 + second / 86400, second / 3600 % 24, second / 60 % 60, second % 60)
}

# What the sensor sends on this day, counted from 0, if it should send `sound`.
function with_fault(name, day, sound) {
    if (name == "dock-east" && day >= 2.5) return sound + 2.5
    if (name == "mezzanine" && day >= 3) return sound - 0.8 * (day - 3)
    if (name == "aisle-3" && day >= 4.25 && day < 6) return 17.5
    if (name == "packing" && day >= 1 && day < 3) return sound + 1.5 * normal()
    return sound
}

BEGIN {
    PI = atan2(0, -1)
    seed = 20250602
    count = split("aisle-1 aisle-2 aisle-3 aisle-4 aisle-5 aisle-6 dock-east dock-west mezzanine office packing returns", names)
    for (s = 1; s <= count; s++) mean_offset += (offset[s] = 0.15 * normal()) / count
    print "time,sensor,celsius"
    if (truth) print "round,celsius" >truth
    for (step = 0; step < 7 * 48; step++) {
        day = step / 48
        weather = 0.98 * weather + 0.12 * normal()
        level = 20 + weather - 3 * cos(2 * PI * (day - 0.15))
        if (truth) print stamp(step * 1800) "," level + mean_offset >truth
        for (s = 1; s <= count; s++) {
            # Each has its own clock and misses a few readings, and the office's is unplugged for a day.
            if (uniform() < 0.02 || (names[s] == "office" && day >= 5 && day < 6)) continue
            printf "%s,%s,%.1f\n", stamp(step * 1800 + s * 131 + int(60 * uniform())), names[s],
                with_fault(names[s], day, level + offset[s] + 0.2 * normal())
        }
    }
}
