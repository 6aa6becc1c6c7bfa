// One experiment's results, as a Markdown table and as a chart with two logarithmic axes.
#pragma once

#include <ostream>
#include <string>
#include <vector>

namespace bench {

struct Series {
    std::string name;
    std::vector<double> values;  // one for each x, above 0
    bool is_guide = false;       // not a measured error, and so drawn dashed
};

struct Figure {
    std::string title;
    std::string x_name;
    std::vector<double> xs;
    std::vector<Series> series;

    // Appends a value to the series of this name, which is made if it is new.
    void add(const std::string& name, double value, bool is_guide = false);
    void write_table(std::ostream& out) const;
    void write_svg(std::ostream& out) const;
};

}  // namespace bench
