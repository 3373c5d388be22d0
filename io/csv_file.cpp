#include "io/csv_file.h"

#include "core/results/result_field.h"
#include "core/spelling.h"
#include "io/atomic_file.h"
#include "io/boundary_samples.h"

#include <algorithm>

namespace selvage {
namespace {

constexpr int csvDigits = 9;
/// All that a spreadsheet keeps. In survey coordinates the first seven may be the same at every point.
constexpr int csvPositionDigits = 15;

/// A spreadsheet takes other text for a formula, a number, a truth value or a date such as "Mar 1".
bool spreadsheetLeavesAlone(std::string_view text) {
    const std::string lower = lowercase(text);
    const std::string word = lower.substr(0, lower.find_first_not_of("abcdefghijklmnopqrstuvwxyz"));
    constexpr std::array<std::string_view, 12> months{"january",   "february", "march",    "april",
                                                      "may",       "june",     "july",     "august",
                                                      "september", "october",  "november", "december"};
    const bool date =
        word.size() >= 3 && lower.find_first_of("0123456789") != std::string::npos &&
        std::ranges::any_of(months, [&](std::string_view month) { return month.starts_with(word); });
    // The full-width forms of =, + and - begin with this byte, and start formulas in East Asian editions.
    const bool otherAlphabet = static_cast<unsigned char>(text[0]) >= 0xC3 && text[0] != '\xEF';
    return (!word.empty() || otherAlphabet) && !date && lower != "true" && lower != "false";
}

std::string csvHeading(const std::string& key, Dimension dimension, UnitSystem units) {
    return "," + key +
           (dimension == Dimension::None ? "" : std::string(" [") + unitLabel(dimension, units) + "]");
}

} // namespace

std::string csvText(std::string_view text) {
    return (text.empty() || spreadsheetLeavesAlone(text) ? "\"" : "\"'") + replaced(text, "\"", "\"\"") +
           "\"";
}

void writeCsv(const Solution& solution, const std::filesystem::path& file) {
    const Study& study = solution.study;
    const std::vector<ResultField> fields = resultFields(study);
    // Without the byte-order mark, Excel reads names and units in a legacy code page.
    std::string csv = "\xEF\xBB\xBFprobe,face";
    for (const char* axis : {"x", "y", "z"}) {
        csv += csvHeading(axis, Dimension::Length, study.units);
    }
    for (const ResultField field : fields) {
        csv += csvHeading(keyOf(field), dimensionOf(field), study.units);
    }
    const auto addRow = [&](const std::string& probeAndFace, const Vec3& position, const FieldValue& value) {
        csv.append("\n").append(probeAndFace);
        for (const double coordinate : position) {
            csv.append(",").append(formatNumber(coordinate, csvPositionDigits));
        }
        for (const ResultField field : fields) {
            csv.append(",").append(formatNumber(valueOf(field, value, study.material), csvDigits));
        }
    };
    for (const ProbeResult& probe : solution.summary.probes) {
        addRow(csvText(probe.name) + ",", probe.at, probe.value);
    }
    for (const BoundarySample& sample : sampleBoundary(solution).points) {
        addRow("," + std::to_string(sample.face + 1), sample.position, sample.value);
    }
    writeFileAtomically(file, csv.append("\n"));
}

} // namespace selvage
