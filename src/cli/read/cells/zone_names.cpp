#include "read/cells/zone_names.hpp"

#include <algorithm>
#include <array>

namespace orme::cli {
namespace {

// clang-format off
constexpr auto kNames = std::to_array<ZoneName>({
    {"z", 0}, {"ut", 0}, {"utc", 0}, {"gmt", 0}, {"wet", 0},
    {"west", 60, true}, {"cet", 60}, {"cest", 120, true}, {"mez", 60}, {"mesz", 120, true},
    {"eet", 120}, {"eest", 180, true}, {"msk", 180}, {"sast", 120}, {"hkt", 480},
    {"sgt", 480}, {"jst", 540}, {"kst", 540}, {"awst", 480}, {"acst", 570},
    {"acdt", 630, true}, {"aest", 600}, {"aedt", 660, true}, {"nzst", 720}, {"nzdt", 780, true},
    {"edt", -240, true}, {"est", -300}, {"mdt", -360, true}, {"pdt", -420, true}, {"akst", -540},
    {"akdt", -480, true}, {"hst", -600},
    {"ast", -240, false, "America/Halifax"}, {"ast", 180, false, "Asia/Riyadh"},
    {"bst", 60, true, "Europe/London"}, {"bst", 360, false, "Asia/Dhaka"},
    {"cdt", -300, true, "America/Chicago"}, {"cdt", -240, true, "America/Havana"},
    {"cst", -360, false, "America/Chicago"}, {"cst", 480, false, "Asia/Shanghai"},
    {"cst", -300, false, "America/Havana"},
    {"ist", 330, false, "Asia/Kolkata"}, {"ist", 60, true, "Europe/Dublin"},
    {"ist", 120, false, "Asia/Jerusalem"},
    {"mst", -420, false, "America/Denver"}, {"mst", 480, false, "Asia/Kuala_Lumpur"},
    {"pst", -480, false, "America/Los_Angeles"}, {"pst", 480, false, "Asia/Manila"},
});
// clang-format on

}  // namespace

std::span<const ZoneName> meanings_of_zone_name(Text name) {
    const auto is_named = [name](const ZoneName& zone) { return std::ranges::equal(name, zone.name, {}, lower); };
    const auto first = name.empty() ? kNames.end() : std::ranges::find_if(kNames, is_named);
    return {first, std::find_if_not(first, kNames.end(), is_named)};
}

}  // namespace orme::cli
