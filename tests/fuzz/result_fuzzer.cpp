#include "core/results/field_evaluator.h"
#include "io/result_archive.h"
#include "tests/fuzz/fuzzing.h"

using namespace selvage;

namespace {

/// Goes straight to a result file's body, which its checksum would otherwise shield from every mutation.
void tryResult(std::string_view bytes) {
    constexpr std::size_t header = 20;
    constexpr std::size_t checksum = 8;
    if (bytes.size() < header + checksum) {
        static_cast<void>(parseResult(bytes));
        return;
    }
    const Solution solution = restoreResult(bytes.substr(header, bytes.size() - header - checksum)).solution;
    static_cast<void>(FieldEvaluator(solution).onBoundary({0, solution.faces[0].spans[0].box.center()}));
}

} // namespace

SELVAGE_FUZZER(tryResult)
