#include "read/cells/vocabulary.hpp"

#include <array>

namespace orme::cli {
namespace {

constexpr Text kRoundWords =
    "time timestamp ts t date datetime day week month year quarter hour minute second seconds period step timestep "
    "epoch iteration tick frame cycle wave created recorded when item question task trial sample stimulus video clip "
    "film movie datum zeit zeitstempel uhrzeit runde fecha hora heure tst lastchanged lastupdated unixtime millis "
    "hitid";
constexpr Text kObserverWords =
    "source sensor station device node mote probe meter instrument logger client worker agent peer forecaster lab "
    "laboratory rater annotator judge reviewer viewer listener critic grader voter expert observer user participant "
    "respondent panelist assessor responseid subject quelle capteur fuente teilnehmer "
    "monitor validator taster evaluator examiner referee scorer coder stationsid email sessionuuid";
constexpr Text kOtherSourceWords = "site location host machine feed exchange provider model team name who topic entity";
constexpr Text kItemWords =
    "q question item task trial stimulus video clip film movie image picture sample round day week month frage";

struct Quantity {
    Text name;
    Text words;
};
constexpr std::array<Quantity, 14> kQuantities = {{
    {"temperature", "temperature temp tempc tempf temperatur ptemp airtc"},
    {"humidity", "humidity hum humid rh feuchte luftfeuchtigkeit"},
    {"pressure", "pressure press baro barometer druck luftdruck"},
    {"dew point", "dewpoint dew dewp"},
    {"particles", "pm"},
    {"gas", "voc tvoc"},
    {"battery", "battery batt battv vbat"},
    {"voltage", "voltage volt volts"},
    {"power", "power watts"},
    {"energy", "energy kwh"},
    {"signal", "rssi snr linkquality"},
    {"wind", "wind windspeed gust"},
    {"rain", "rain rainfall precipitation precip"},
    {"light", "illuminance lux irradiance radiation"},
}};

// "leadTime_ms (UTC)" has the words lead, time and ms.
std::vector<std::string> words_of(Text name) {
    name = name.substr(0, name.find_first_of("(["));
    const auto is_upper = [](char c) { return lower(c) != c; };
    const auto in_word = [](char c) { return is_letter(c) || is_digit(c) || !is_ascii(c); };
    std::vector<std::string> words;
    for (std::size_t at = 0; at < name.size(); ++at) {
        const char c = name[at];
        if (!in_word(c)) continue;
        const char before = at == 0 ? ' ' : name[at - 1];
        const bool lower_follows = at + 1 < name.size() && is_letter(name[at + 1]) && !is_upper(name[at + 1]);
        if (!in_word(before) || is_digit(c) != is_digit(before) ||
            (is_upper(c) && (!is_upper(before) || lower_follows))) {
            words.emplace_back();
        }
        words.back() += lower(c);
    }
    return words;
}

bool has_word(const std::vector<std::string>& words, Text any) {
    return std::ranges::any_of(words, [&](Text word) { return is_among(word, any); });
}

std::string bare(Text name) { return squashed(name.substr(0, name.find_first_of("(["))); }

// "Sensor ID", "created_at" and "Time (s)" become sensor, created and time.
std::string stem(Text name) {
    std::string word = bare(name);
    for (const Text suffix : {"id", "name", "number", "num", "no", "code", "index", "utc", "at", "ms"}) {
        if (word.size() >= suffix.size() + 3 && word.ends_with(suffix)) return word.erase(word.size() - suffix.size());
    }
    return word;
}

// Of a JSON path such as payload.device, the last part speaks.
Text last_part(Text name) { return name.find(' ') == Text::npos ? name.substr(name.rfind('.') + 1) : name; }

bool is_one_of(Text name, Text words) {
    return is_among(stem(name), words) || is_among(bare(name), words) || is_among(stem(last_part(name)), words);
}

}  // namespace

Hint round_hint(Text name) {
    if (stem(name) == "round") return Hint::certain;
    const std::vector<std::string> words = words_of(name);
    const bool dated = words.size() == 2 && is_among(words[1], "date datum datetime timestamp");
    return dated || is_one_of(name, kRoundWords) ? Hint::likely : Hint::none;
}

Hint source_hint(Text name) {
    if (stem(name) == "source") return Hint::certain;
    return names_an_observer(name) || is_one_of(name, kOtherSourceWords) ? Hint::likely : Hint::none;
}

bool names_an_observer(Text name) { return is_one_of(name, kObserverWords); }

bool names_an_item(Text name) {
    const std::vector<std::string> words = words_of(name);
    return name.find('?') != Text::npos || (words.size() > 1 && is_among(words[0], kItemWords));
}

bool is_unnamed(Text name) {
    const Text lead = name.substr(0, name.find_last_not_of("0123456789") + 1);
    return name.empty() || lead == "Unnamed: " || lead == "...";
}

bool is_index_name(Text name) { return is_unnamed(name) || is_among(name, "x # id index row no no. nr"); }

std::string family(Text name) {
    std::string word = squashed(name.substr(0, name.find_first_of(" _")));
    std::erase_if(word, is_digit);
    return word;
}

bool is_variable_name(Text name) {
    return is_one_of(name, "field variable quantity metric measurement measurand parameter property datatype");
}

bool is_unit_name(Text name) {
    return is_among(bare(last_part(name)),
                    "unit units uom unitofmeasurement unitofmeasure unitsofmeasure einheit unité");
}

bool is_remark_name(Text name) {
    return has_word(words_of(name), "note notes remark remarks comment comments status flag flags quality battery");
}

bool is_angle_name(Text name) {
    return has_word(words_of(name),
                    "direction dir wdir wd winddir heading bearing azimuth course cog yaw windrichtung");
}

bool is_survey_detail(Text name) { return is_among(bare(name), "status progress finished age lastpage seed"); }

Text quantity_in(Text name) {
    const std::vector<std::string> words = words_of(name);
    if (squashed(name).find("co2") != Text::npos) return "carbon dioxide";
    // The last word is the most telling: power_room_temperature.
    for (auto word = words.rbegin(); word != words.rend(); ++word) {
        for (const Quantity& quantity : kQuantities) {
            if (is_among(*word, quantity.words)) return quantity.name;
        }
    }
    return "";
}

Hint summary_hint(Text name) {
    constexpr std::size_t longest = 24;
    if (name.size() > longest) return Hint::none;
    const std::string word = bare(name);
    constexpr Text certain =
        "total totals grandtotal subtotal sum mean average avg overall summe gesamt gesamtergebnis mittelwert "
        "durchschnitt moyenne somme totaal totale promedio итого 合计 合計";
    constexpr Text likely = "min max minimum maximum median count n sd std stdev stddev standarddeviation variance";
    return is_among(word, certain) ? Hint::certain : is_among(word, likely) ? Hint::likely : Hint::none;
}

Accessory accessory_in(Text name) {
    const std::vector<std::string> words = words_of(name);
    if (words.empty()) return name == "#" ? Accessory::id : Accessory::none;
    const std::string whole = bare(last_part(name));
    constexpr Text ids =
        "id uid uuid serial serialnumber sn record recnbr recno recordnumber row rownumber seq seqno sequence "
        "sequencenumber counter fcnt framecounter entry table mid qos retain payloadlen port fport version firmware "
        "zip zipcode postcode imei mac deviceid sensorid nodeid stationid userid workerid channel batteryok";
    if (is_among(whole, ids) || is_among(words[0], "qn qc") || is_among(words.back(), "qc flag") ||
        (words.size() > 1 && is_among(words.back(), "id uuid serial sn seq no nr version"))) {
        return Accessory::id;
    }
    if (is_among(words.back(), "lat latitude lon lng longitude easting northing") || whole == "long" ||
        (is_among(words[0], "lat latitude lon longitude") && !is_digit(words.back()[0]))) {
        return Accessory::position;
    }
    if (is_among(whole, "alt altitude elevation elev")) return Accessory::height;
    constexpr Text times =
        "time timestamp ts date datetime epoch unix unixtime unixtimestamp millis year month day week hour minute doy "
        "created updated leadtime worktime worktimeinseconds timetaken timespent timeelapsed tasktime completiontime "
        "totaltime starttime endtime surveyduration taskduration sessionduration totalduration ratingtime";
    const bool is_unix_time = is_among(words[0], "ts time timestamp") && is_among(words.back(), "epoch unix");
    if (is_one_of(name, times) || is_unix_time || is_among(words[0], "duration dur elapsed uptime"))
        return Accessory::time;
    return summary_hint(name) == Hint::certain ? Accessory::summary : Accessory::none;
}

}  // namespace orme::cli
