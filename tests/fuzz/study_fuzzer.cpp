#include "io/study_file.h"
#include "tests/fuzz/fuzzing.h"

using namespace selvage;

namespace {

void tryStudy(std::string_view bytes) {
    const Study study = parseStudy(bytes);
    try {
        expect(parseStudy(formatStudy(study)) == study, "a saved study reads back the same");
    } catch (const InputError& error) {
        expect(false, error.what());
    }
    validate(study);
}

} // namespace

SELVAGE_FUZZER(tryStudy)
