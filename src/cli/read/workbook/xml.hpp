// Walks an XML file of a workbook, in flat memory.
#pragma once

#include <functional>
#include <string>

#include "read/workbook/zip.hpp"

namespace orme::cli {

// Names are given without their namespace's prefix.
struct XmlElement {
    Text name;
    const char** attributes = nullptr;

    // Empty if it has none of this name.
    Text attribute(Text wanted) const;
};

struct XmlHandlers {
    std::function<void(const XmlElement&)> on_open;
    // With the text since the last tag, which is all of it for an element without children.
    std::function<void(Text name, Text text)> on_close = nullptr;
};

// A workbook writes a character that XML lacks, and any other if it likes, as in _x0020_.
std::string unescaped(Text text);

// Refuses entities, deep nesting and very long text.
void walk_xml(ZipArchive& archive, Text name, const XmlHandlers& handlers);

}  // namespace orme::cli
