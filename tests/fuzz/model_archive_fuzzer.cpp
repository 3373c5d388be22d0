#include "io/cad/model_archive.h"
#include "tests/fuzz/fuzzing.h"

using namespace selvage;

namespace {

void tryModelArchive(std::string_view bytes) {
    const Model model = restoreModel(bytes);
    expect(archiveModel(model).size() == bytes.size(), "every byte of an archive is used");
    for (const Face& face : model.faces) {
        static_cast<void>(face.surface.evaluate(face.surface.domain().center()));
    }
}

} // namespace

SELVAGE_FUZZER(tryModelArchive)
