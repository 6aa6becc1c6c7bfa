#include "read/time/named_zone.hpp"

#include <cstdlib>
#include <ctime>
#include <fstream>

#include "common/failure.hpp"

namespace orme::cli {

#ifdef ORME_WITH_ZONES

namespace {

// The C library reads the zone. date's tz library ignores the rule at the end of a zone's file, which on many systems
// is all that says when the clocks change in recent years. A process has one zone, and so has a run.
class SystemZone : public NamedZone {
public:
    explicit SystemZone(const std::string& path) {
        if (setenv("TZ", concat(":", path).c_str(), 1) != 0) throw std::bad_alloc();
        tzset();
    }

    Nanos offset_at(Nanos instant) const override { return offset_in_seconds(seconds_of(instant)) * kSecond; }

    // An hour that the clocks skip keeps the earlier offset.
    std::pair<Nanos, Nanos> offsets_for(Nanos local) const override {
        const std::time_t shown = seconds_of(local);
        const Nanos earlier = offset_in_seconds(shown - kDay / kSecond);
        const Nanos later = offset_in_seconds(shown + kDay / kSecond);
        const auto fits = [&](Nanos offset) { return offset_in_seconds(shown - offset) == offset; };
        if (earlier == later || !fits(later)) return {earlier * kSecond, earlier * kSecond};
        return {(fits(earlier) ? earlier : later) * kSecond, later * kSecond};
    }

private:
    static std::time_t seconds_of(Nanos time) { return floor_to(time, kSecond) / kSecond; }
    static Nanos offset_in_seconds(std::time_t instant) {
        std::tm parts{};
        localtime_r(&instant, &parts);
        return parts.tm_gmtoff;
    }
};

// The C library would take any other file for UTC.
bool is_zone_file(const std::string& path) {
    std::string mark(4, ' ');
    std::ifstream(path, std::ios::binary).read(mark.data(), 4);
    return mark == "TZif";
}

}  // namespace

std::shared_ptr<const NamedZone> NamedZone::find(const std::string& name) {
    const char* folder = std::getenv("TZDIR");
    const std::string path = concat(folder != nullptr && *folder == '/' ? folder : "/usr/share/zoneinfo", "/", name);
    if (!is_zone_file(path)) {
        refuse("--zone is ", quote(name), ", but must be UTC, an offset such as +02:00, or a zone that this system ",
               "knows, such as Europe/Berlin");
    }
    return std::make_shared<SystemZone>(path);
}

#else

std::shared_ptr<const NamedZone> NamedZone::find(const std::string& name) {
    refuse("--zone is ", quote(name), ", but this build of orme knows no zones by name; give UTC, or an offset such ",
           "as +02:00");
}

#endif

}  // namespace orme::cli
