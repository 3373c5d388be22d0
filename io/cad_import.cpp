#include "io/cad_import.h"

#include "core/parallel.h"
#include "io/cad/cad_text.h"
#include "io/cad/child_process.h"
#include "io/cad/model_archive.h"
#include "io/cad/model_builder.h"

namespace selvage {

Model importModel(const std::filesystem::path& file, const ImportOptions& options, const Progress& progress) {
    // Several times what the slowest step takes between two reports on a file at the size limit.
    constexpr std::chrono::minutes patience(10);
    const int threads = threadCount();
    const auto work = [&](const Progress& inChild) {
        return archiveModel(buildModel(file, options, threads, inChild));
    };
    try {
        return restoreModel(runInChildProcess(work, progress, patience));
    } catch (const ChildFailure& failure) {
        throw InputError(quotedName(file) + " could not be imported: the CAD reader " + failure.what() +
                         ". The file may be damaged; export it again, as STEP if you can.");
    }
}

} // namespace selvage
