// The manual's table of options is the library's own.
#include <doctest/doctest.h>
#include <orme.h>

#include <fstream>
#include <sstream>
#include <string>

TEST_CASE("the manual lists every option as the library describes it") {
    std::ostringstream table;
    for (std::size_t i = 0; i < orme_option_count(); ++i) {
        const std::string fallback = orme_option_default(i);
        table << "| `" << orme_option_name(i) << "` | " << (fallback.empty() ? "none" : '`' + fallback + '`') << " | "
              << orme_option_methods(i) << " | " << orme_option_help(i) << " |\n";
    }
    std::ostringstream page;
    page << std::ifstream(ORME_ROOT "/docs/c.md").rdbuf();
    CHECK_MESSAGE(page.str().find(table.str()) != std::string::npos, "docs/c.md should hold:\n", table.str());
}
