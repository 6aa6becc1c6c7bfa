// Stands in for the rest of this folder in a build without Expat and libzip.
#include "common/failure.hpp"
#include "read/workbook/workbook.hpp"

namespace orme::cli {

Unzipped unzip(Input& /*input*/, const ReadOptions& /*options*/) {
    refuse("this is a workbook or a zip archive, which this build of orme cannot read; save the sheet as CSV");
}

}  // namespace orme::cli
