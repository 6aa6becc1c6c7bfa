#include "read/workbook/workbook.hpp"

#include "common/failure.hpp"
#include "read/workbook/sheet.hpp"
#include "read/workbook/xml.hpp"

namespace orme::cli {
namespace {

constexpr Text kWorkbookPart = "xl/workbook.xml";

class SpoolSource : public ByteSource {
public:
    std::size_t read(char* out, std::size_t capacity) override {
        const std::size_t size = spool.read(offset_, out, capacity);
        offset_ += size;
        return size;
    }
    void restart() override { offset_ = 0; }

    Spool spool;

private:
    std::uint64_t offset_ = 0;
};

struct Sheet {
    std::string name;
    std::string part;
    bool hidden = false;
};

std::vector<Sheet> read_contents(ZipArchive& archive, SharedParts& shared) {
    TextMap<std::string> parts;  // by relationship
    std::string strings;
    std::string styles;
    walk_xml(archive, "xl/_rels/workbook.xml.rels", {[&](const XmlElement& element) {
                 const Text target = element.attribute("Target");
                 const Text type = element.attribute("Type");
                 const std::string part = target.starts_with('/') ? concat(target.substr(1)) : concat("xl/", target);
                 if (type.ends_with("/worksheet")) parts.emplace(element.attribute("Id"), part);
                 if (type.ends_with("/sharedStrings")) strings = part;
                 if (type.ends_with("/styles")) styles = part;
             }});
    if (!strings.empty() && archive.has(strings)) shared.read_strings(archive, strings);
    if (!styles.empty()) shared.read_formats(archive, styles);
    std::vector<Sheet> sheets;
    walk_xml(archive, kWorkbookPart, {[&](const XmlElement& element) {
                 if (is_among(element.attribute("date1904"), "1 true")) shared.counts_from_1904 = true;
                 const auto part = parts.find(element.attribute("id"));
                 if (element.name != "sheet" || part == parts.end()) return;
                 const bool hidden = is_among(element.attribute("state"), "hidden veryhidden");
                 sheets.push_back({std::string(element.attribute("name")), part->second, hidden});
                 parts.erase(part);
             }});
    return sheets;
}

const Sheet& sheet_named(const std::vector<Sheet>& sheets, const std::string& wanted) {
    std::vector<std::string> names;
    for (const Sheet& sheet : sheets) {
        if (folded(trimmed(sheet.name)) == folded(trimmed(wanted))) return sheet;
        names.push_back(quote(sheet.name));
    }
    for (std::size_t i = 0; i < sheets.size(); ++i) {
        if (concat(i + 1) == wanted) return sheets[i];
    }
    refuse("there is no sheet ", quote(wanted), " for --sheet; the sheets are ", listed(names, 12));
}

void unzip_only_file(ZipArchive& archive, Spool& out) {
    if (archive.has("content.xml") || archive.has("xl/workbook.bin")) {
        refuse("this kind of workbook cannot be read; save it as .xlsx or CSV");
    }
    std::vector<std::string> files = archive.names();
    std::erase_if(files, [](Text name) { return name.ends_with('/') || name.starts_with("__MACOSX/"); });
    if (files.size() != 1) {
        refuse("this is a zip archive of ", counted(files.size(), "file"), "; unpack it, and give the tables in it");
    }
    archive.read(files[0], [&](Text piece) { out.write(piece); });
}

}  // namespace

Unzipped unzip(Input& input, const std::string& sheet) {
    ZipArchive archive(input);
    auto source = std::make_unique<SpoolSource>();
    Spool& text = source->spool;
    Unzipped out{Input(std::move(source), false, input.path()), "", {}};
    if (!archive.has(kWorkbookPart)) {
        unzip_only_file(archive, text);
        return out;
    }
    SharedParts shared;
    const std::vector<Sheet> sheets = read_contents(archive, shared);
    if (!sheet.empty()) {
        const Sheet& chosen = sheet_named(sheets, sheet);
        write_sheet(archive, chosen.part, shared, text);
        out.sheet = chosen.name.empty() ? sheet : chosen.name;
        return out;
    }
    for (const Sheet& candidate : sheets) {
        if (candidate.hidden) continue;
        if (out.sheet.empty()) text.clear();
        // A cover sheet may hold a number or two, such as a year.
        if (out.sheet.empty() && write_sheet(archive, candidate.part, shared, text) > (sheets.size() > 1 ? 2 : 0)) {
            out.sheet = candidate.name;
        } else {
            out.other_sheets.push_back(candidate.name);
        }
    }
    if (out.sheet.empty()) refuse("no visible sheet of the workbook holds a table of numbers; --sheet names one");
    return out;
}

}  // namespace orme::cli
