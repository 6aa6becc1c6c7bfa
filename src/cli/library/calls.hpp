// What every use of the C API shares: failures as exceptions, options, and tables of results.
#pragma once

#include <orme.h>

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "common/text.hpp"

namespace orme::cli {

// Throws a Failure that has `place` and then the library's sentence.
void check(orme_status status, Text place = "");

// Library options by name, as the user gave them.
using Settings = std::map<std::string, std::string>;
using OptionsHandle = std::unique_ptr<orme_options, void (*)(orme_options*)>;

OptionsHandle make_options(const Settings& settings);
// min_group is --min-group.
std::string flag_for(std::string option);

class ResultTable {
public:
    // Makes the call, such as orme_review_sources, and owns its result.
    template <class Handle>
    ResultTable(orme_status (*call)(Handle*, orme_table**), std::type_identity_t<Handle*> handle) {
        orme_table* table = nullptr;
        check(call(handle, &table));
        handle_.reset(table);
    }
    explicit ResultTable(orme_table* table) { handle_.reset(table); }

    std::size_t rows() const { return orme_table_rows(handle_.get()); }
    // Each is a whole column, row by row. Texts live as long as the table.
    std::vector<std::int64_t> integers(const char* name) const;
    std::vector<double> numbers(const char* name) const;
    std::vector<const char*> texts(const char* name) const;

private:
    std::size_t entries(const char* name) const;

    std::unique_ptr<orme_table, void (*)(orme_table*)> handle_{nullptr, orme_table_destroy};
};

}  // namespace orme::cli
