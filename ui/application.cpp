#include "ui/application.h"

#include "core/solve.h"
#include "io/atomic_file.h"
#include "io/cad_import.h"
#include "io/heat_study.h"
#include "ui/render/study_pictures.h"
#include "ui/render/virtual_display.h"
#include "ui/window/main_window.h"

#include <QApplication>
#include <QLoggingCategory>
#include <QSettings>

#include <clocale>
#include <iostream>

namespace selvage {

/// Qt, started as the rest of the program needs it.
class QtSession {
public:
    QtSession() {
        // This VTK reaches OpenGL through GLX, so a Wayland desktop is used by way of its X server.
        qputenv("QT_QPA_PLATFORM", "xcb");
        QApplication::setOrganizationName("selvage");
        QApplication::setApplicationName("selvage");
        QApplication::setDesktopFileName("selvage");
        application_.emplace(count_, arguments_.data());
        // Qt adopts the user's locale, whose decimal comma would break the reading of numbers.
        std::setlocale(LC_NUMERIC, "C");
    }

private:
    std::string program_ = "selvage";
    int count_ = 1;
    std::array<char*, 2> arguments_{program_.data(), nullptr};
    std::optional<QApplication> application_;
};

namespace {

constexpr const char* waylandAdvice =
    "On Wayland the window needs XWayland: install the package xwayland and turn it on in the compositor";

bool onWayland() {
    return !qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY") || qgetenv("XDG_SESSION_TYPE") == "wayland";
}

int showWindow(const std::function<void(MainWindow&)>& start) {
    if (!hasDisplay()) {
        throw InputError(
            std::string("There is no display to open the window on. ") +
            (onWayland() ? waylandAdvice : "Set DISPLAY") +
            ", or use a command that needs none, such as \"selvage solve\" or \"selvage render\".");
    }
    const QtSession session;
    QApplication::setWindowIcon(QIcon(":/icons/selvage.svg"));
    const bool desktopIsDark = QApplication::palette().color(QPalette::Window).lightness() < 128;
    applyTheme(QSettings().value("darkTheme", desktopIsDark).toBool() ? darkTheme() : lightTheme());
    MainWindow window;
    start(window);
    window.show();
    return QApplication::exec();
}

std::unique_ptr<VirtualDisplay> displayIfNeeded() {
    if (hasDisplay()) {
        return nullptr;
    }
    auto display = std::make_unique<VirtualDisplay>();
    qputenv("DISPLAY", display->name().c_str());
    // With no desktop, Qt would complain of the session manager and the folders that one provides.
    qunsetenv("SESSION_MANAGER");
    QLoggingCategory::setFilterRules("default.warning=false");
    return display;
}

} // namespace

int runWindow(const std::filesystem::path& file) {
    return showWindow([&](MainWindow& window) {
        if (!file.empty()) {
            window.workspace().open(file);
        }
    });
}

int runExample(std::string_view name) {
    const Study study = readAnchoredStudy(exampleFile(name));
    if (hasDisplay()) {
        return showWindow([&](MainWindow& window) {
            window.workspace().openStudy(study, {});
            window.workspace().solve();
        });
    }
    const std::filesystem::path picture = std::filesystem::absolute(std::string(name) + ".png");
    checkPicture({}, picture);
    const Solution solution = solve(study, importModel(study.model, ImportOptions::of(study)), {},
                                    {.heat = readHeatStudy(study, {})});
    PictureStudio().draw(solution, {}, picture);
    std::cout << "There is no display, so the solved example was drawn to " << picture.string() << '\n';
    if (onWayland()) {
        std::cout << waylandAdvice << ".\n";
    }
    return 0;
}

void checkPicture(const PictureOptions& options, const std::filesystem::path& file) {
    if (std::min(options.width, options.height) < minPictureSide ||
        std::max(options.width, options.height) > maxPictureSide) {
        throw InputError("A picture cannot be " + std::to_string(options.width) + "x" +
                         std::to_string(options.height) + " pixels. Give each side from " +
                         std::to_string(minPictureSide) + " to " + std::to_string(maxPictureSide) + ".");
    }
    std::ignore = imageFormatOf(file, options.transparent);
    checkWritable(file);
}

struct PictureStudio::State {
    std::unique_ptr<VirtualDisplay> display = displayIfNeeded();
    QtSession session;
    RenderThread renderer;

    void write(Scene scene, const PictureOptions& options, const std::filesystem::path& file) {
        const Shot shot = fittedShot(std::move(scene), {}, {options.width, options.height});
        writePicture(pictureOf(shot, renderer, lightTheme(), options.transparent), file);
    }
};

PictureStudio::PictureStudio() : state_(std::make_unique<State>()) {}

PictureStudio::~PictureStudio() = default;

void PictureStudio::draw(const Model& model, const Study& study, const PictureOptions& options,
                         const std::filesystem::path& file) {
    checkPicture(options, file);
    state_->write(sceneOf(model, study, options.view), options, file);
}

void PictureStudio::draw(const Solution& solution, const PictureOptions& options,
                         const std::filesystem::path& file) {
    checkPicture(options, file);
    state_->write(sceneOf(solution, options.view, options.field), options, file);
}

std::vector<ReportPicture> PictureStudio::reportPictures(const Solution& solution) {
    return reportPicturesOf(solution, {}, state_->renderer);
}

} // namespace selvage
