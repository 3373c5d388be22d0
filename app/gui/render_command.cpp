#include "app/gui/render_command.h"

#include "app/console.h"
#include "app/process.h"
#include "app/solve_command.h"
#include "io/study/keywords.h"
#include "io/text/json.h"
#include "ui/application.h"

namespace selvage {
namespace {

PictureView chosenView(const Options& options, const CommandInput& input) {
    if (!options.view) {
        return input.isStudy || options.field ? PictureView::Result : PictureView::Trimming;
    }
    constexpr std::array<std::string_view, 4> views{"model", "trimming", "basis", "result"};
    return static_cast<PictureView>(findKeyword(*options.view, views, "--view"));
}

PictureOptions chosenPicture(const Options& options, const CommandInput& input) {
    PictureOptions picture{.view = chosenView(options, input), .transparent = options.transparent};
    if (picture.view == PictureView::Result && !input.isStudy) {
        throw InputError("A result needs a study file, which gives the material, supports and loads. A model "
                         "alone has the views model, trimming and basis.");
    }
    if (options.field && picture.view != PictureView::Result) {
        throw InputError("--field applies to --view result only.");
    }
    if (options.field) {
        picture.field = findResultField(*options.field, input.study);
    }
    if (options.pixels) {
        picture.width = (*options.pixels)[0];
        picture.height = (*options.pixels)[1];
    }
    if (!options.image.empty()) {
        checkPicture(picture, options.image);
    }
    return picture;
}

} // namespace

int runRender(const Options& options, const std::optional<Job>& job) {
    const CommandInput input = readInput(options);
    const PictureOptions picture = chosenPicture(options, input);
    if (options.command == Command::Solve || options.variant || picture.view == PictureView::Result) {
        return runSolve(
            options, input,
            [&](const Solution& solution) {
                PictureStudio studio;
                if (!options.image.empty()) {
                    studio.draw(input.chosenFrom(solution), picture, options.image);
                }
                if (!options.report.empty()) {
                    writeReport(solution, studio.reportPictures(solution), options.report);
                }
            },
            job);
    }
    const Model model = importInput(input).model;
    PictureStudio().draw(model, input.study, picture, options.image);
    const Json written{{"image", options.image.string()}, {"warnings", listOf(model.warnings)}};
    printResult(options.json ? formatJson(written) : "Wrote " + options.image.string() + "\n");
    printWarnings(model.warnings);
    return exitDone;
}

} // namespace selvage
