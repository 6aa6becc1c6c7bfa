#include "read/time/named_zone.hpp"

#include "common/failure.hpp"

#ifdef ORME_WITH_ZONES
#include <date/tz.h>
#endif

namespace orme::cli {

#ifdef ORME_WITH_ZONES

namespace {

std::chrono::seconds seconds_of(Nanos time) { return std::chrono::seconds(floor_to(time, kSecond) / kSecond); }

class SystemZone : public NamedZone {
public:
    explicit SystemZone(const date::time_zone& zone) : zone_(zone) {}

    Nanos offset_at(Nanos instant) const override {
        return zone_.get_info(date::sys_seconds(seconds_of(instant))).offset.count() * kSecond;
    }
    std::pair<Nanos, Nanos> offsets_for(Nanos local) const override {
        const date::local_info info = zone_.get_info(date::local_seconds(seconds_of(local)));
        const date::sys_info& second = info.result == date::local_info::ambiguous ? info.second : info.first;
        return {info.first.offset.count() * kSecond, second.offset.count() * kSecond};
    }

private:
    const date::time_zone& zone_;
};

}  // namespace

std::shared_ptr<const NamedZone> NamedZone::find(const std::string& name) {
    try {
        return std::make_shared<SystemZone>(*date::locate_zone(name));
    } catch (const std::runtime_error&) {
        refuse("--zone is ", quote(name), ", but must be UTC, an offset such as +02:00, or a zone that this system ",
               "knows, such as Europe/Berlin");
    }
}

#else

std::shared_ptr<const NamedZone> NamedZone::find(const std::string& name) {
    refuse("--zone is ", quote(name), ", but this build of orme knows no zones by name; give UTC, or an offset such ",
           "as +02:00");
}

#endif

}  // namespace orme::cli
