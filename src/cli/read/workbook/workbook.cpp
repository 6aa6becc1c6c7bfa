#include "read/workbook/workbook.hpp"

#include <charconv>

#include "common/failure.hpp"
#include "read/workbook/sheet.hpp"
#include "read/workbook/xml.hpp"

namespace orme::cli {
namespace {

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

// A target is an address, from the archive's root or from the folder of the part that names it.
std::string resolved(Text folder, Text target) {
    std::string path(target.starts_with('/') || target.starts_with('\\') ? "" : folder);
    for (std::size_t at = 0; at <= target.size();) {
        const std::size_t end = std::min(target.find_first_of("/\\", at), target.size());
        const Text step = target.substr(at, end - at);
        at = end + 1;
        if (step == "..") {
            path.erase(path.size() < 2 ? 0 : path.rfind('/', path.size() - 2) + 1);
        } else if (!step.empty() && step != ".") {
            path += concat(step, end < target.size() ? "/" : "");
        }
    }
    return path;
}

// %20 is a space. Some writers keep that spelling in the archive too.
std::string part_named(const ZipArchive& archive, std::string path) {
    if (archive.has(path)) return path;
    for (std::size_t at = 0; (at = path.find('%', at)) != Text::npos && at + 3 <= path.size(); ++at) {
        unsigned code = 0;
        const char* const last = path.data() + at + 3;
        if (std::from_chars(&path[at + 1], last, code, 16).ptr == last) path.replace(at, 3, 1, static_cast<char>(code));
    }
    return path;
}

// Calls take(type, id, part) for each part that this one refers to. The archive itself has no name.
template <class Take>
void follow_relationships(ZipArchive& archive, Text part, Take take) {
    const Text folder = part.substr(0, part.rfind('/') + 1);
    walk_xml(archive, concat(folder, "_rels/", part.substr(folder.size()), ".rels"), {[&](const XmlElement& element) {
                 const Text type = element.attribute("Type");
                 take(type.substr(type.rfind('/') + 1), element.attribute("Id"),
                      part_named(archive, resolved(folder, element.attribute("Target"))));
             }});
}

// Empty if the archive is no workbook.
std::string find_workbook(ZipArchive& archive) {
    std::string found = "xl/workbook.xml";
    if (archive.has("_rels/.rels")) {
        follow_relationships(archive, "", [&](Text type, Text, const std::string& part) {
            if (type == "officeDocument" && !part.ends_with(".bin") && archive.has(part)) found = part;
        });
    }
    return archive.has(found) ? found : "";
}

std::vector<Sheet> read_contents(ZipArchive& archive, Text workbook, SharedParts& shared) {
    TextMap<std::string> parts;  // by relationship
    std::string strings;
    std::string styles;
    follow_relationships(archive, workbook, [&](Text type, Text id, const std::string& part) {
        if (type == "worksheet") parts.emplace(id, part);
        if (type == "sharedStrings") strings = part;
        if (type == "styles") styles = part;
    });
    if (!strings.empty() && archive.has(strings)) shared.read_strings(archive, strings);
    if (!styles.empty()) shared.read_formats(archive, styles);
    std::vector<Sheet> sheets;
    walk_xml(archive, workbook, {[&](const XmlElement& element) {
                 if (is_among(element.attribute("date1904"), "1 true")) shared.counts_from_1904 = true;
                 if (element.name == "calcPr")
                     shared.was_calculated = !is_among(element.attribute("fullCalcOnLoad"), "1 true");
                 const auto part = parts.find(element.attribute("id"));
                 if (element.name != "sheet" || part == parts.end()) return;
                 const bool hidden = is_among(element.attribute("state"), "hidden veryhidden");
                 sheets.push_back({unescaped(element.attribute("name")), part->second, hidden});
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

Unzipped unzip(Input& input, const ReadOptions& options) {
    ZipArchive archive(input);
    auto source = std::make_unique<SpoolSource>();
    Spool& text = source->spool;
    Unzipped out{Input(std::move(source), false, input.path()), "", {}};
    const std::string workbook = find_workbook(archive);
    if (workbook.empty()) {
        unzip_only_file(archive, text);
        return out;
    }
    SharedParts shared;
    const std::vector<Sheet> sheets = read_contents(archive, workbook, shared);
    const auto write = [&](const Sheet& sheet) {
        SheetFacts facts = write_sheet(archive, sheet.part, shared, options.hidden_rows, text);
        out.hidden = std::move(facts.hidden);
        out.notes = std::move(facts.notes);
        return facts.numbers;
    };
    if (!options.sheet.empty()) {
        const Sheet& chosen = sheet_named(sheets, options.sheet);
        write(chosen);
        out.sheet = chosen.name.empty() ? options.sheet : chosen.name;
        return out;
    }
    for (const Sheet& candidate : sheets) {
        if (candidate.hidden) continue;
        // A cover sheet may hold a number or two, such as a year.
        if (out.sheet.empty() && write(candidate) > (sheets.size() > 1 ? 2 : 0)) {
            out.sheet = candidate.name;
        } else {
            out.other_sheets.push_back(candidate.name);
        }
    }
    if (out.sheet.empty()) refuse("no visible sheet of the workbook holds a table of numbers; --sheet names one");
    return out;
}

}  // namespace orme::cli
