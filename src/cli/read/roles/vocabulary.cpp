#include "read/roles/vocabulary.hpp"

namespace orme::cli {
namespace {

constexpr Text kRoundWords =
    "time timestamp ts t date datetime day week month year quarter hour minute second seconds period step timestep "
    "epoch iteration tick frame cycle wave created recorded when item question task trial sample stimulus video clip "
    "film movie datum zeit zeitstempel uhrzeit runde fecha hora heure";
constexpr Text kSourceWords =
    "sensor station device node mote probe meter instrument site location host machine client worker agent peer feed "
    "exchange provider model forecaster team lab rater annotator judge reviewer viewer listener critic grader voter "
    "expert observer user subject participant respondent name who quelle capteur fuente";

// "Sensor ID", "created_at" and "Time (s)" become sensor, created and time.
std::string stem(Text name) {
    std::string word = squashed(name.substr(0, name.find_first_of("([")));
    for (const Text suffix : {"id", "name", "number", "num", "no", "code", "index", "utc", "at", "ms"}) {
        if (word.size() >= suffix.size() + 3 && word.ends_with(suffix)) return word.erase(word.size() - suffix.size());
    }
    return word;
}

Hint hint(Text name, Text certain, Text likely) {
    const std::string word = stem(name);
    return word == certain ? Hint::certain : is_among(word, likely) ? Hint::likely : Hint::none;
}

}  // namespace

Hint round_hint(Text name) { return hint(name, "round", kRoundWords); }
Hint source_hint(Text name) { return hint(name, "source", kSourceWords); }

bool is_unnamed(Text name) {
    const Text lead = name.substr(0, name.find_last_not_of("0123456789") + 1);
    return name.empty() || lead == "Unnamed: " || lead == "...";
}

bool is_index_name(Text name) { return is_unnamed(name) || is_among(name, "x # id index row no no. nr"); }

}  // namespace orme::cli
