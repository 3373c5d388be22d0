#pragma once

#include "core/results/result_field.h"
#include "core/results/solution.h"
#include "io/report.h"

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace selvage {

/// Whether a window could be shown to the user.
[[nodiscard]] bool hasDisplay();

/// The study file of a built-in example, such as "tunnel". Throws InputError, listing the examples, if there
/// is none of that name.
[[nodiscard]] std::filesystem::path exampleFile(std::string_view name);

/// Shows the window until the user closes it, and returns the exit status. `file` is a model, a study, or
/// empty for the welcome page. Throws InputError if there is no display.
int runWindow(const std::filesystem::path& file = {});

/// Opens the window on a built-in example and solves it. With no display it solves the example, writes
/// NAME.png in the current folder and says so on standard output.
int runExample(std::string_view name);

enum class PictureView { Model, Trimming, Basis, Result };

inline constexpr int minPictureSide = 16;
inline constexpr int maxPictureSide = 8192;

struct PictureOptions {
    PictureView view = PictureView::Result;
    /// By default the first of resultFields().
    std::optional<ResultField> field;
    int width = 1920;
    int height = 1080;
    bool transparent = false;
};

/// Throws the InputError that drawing would for this size or file name, so that a solve is not wasted.
/// The name's ending chooses PNG, JPEG or TIFF.
void checkPicture(const PictureOptions& options, const std::filesystem::path& file);

/// Draws pictures with no window. It starts Qt, and an Xvfb of its own if there is no display, so a process
/// may have only one at a time, on its main thread. Files are replaced whole or not at all.
class PictureStudio {
public:
    PictureStudio();
    ~PictureStudio();
    PictureStudio(const PictureStudio&) = delete;
    PictureStudio& operator=(const PictureStudio&) = delete;

    /// Any view but the result. The model is in millimetres, as imported. The study gives the discretisation
    /// and the conditions to draw; for a bare model, pass one with no conditions.
    void draw(const Model& model, const Study& study, const PictureOptions& options,
              const std::filesystem::path& file);
    /// Any view. Trimming and basis are those of the solution's last pass.
    void draw(const Solution& solution, const PictureOptions& options, const std::filesystem::path& file);

    [[nodiscard]] std::vector<ReportPicture> reportPictures(const Solution& solution);

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace selvage
