#include "ui/window/export_commands.h"

#include "io/csv_file.h"
#include "io/vtk_file.h"
#include "ui/document/paths.h"
#include "ui/render/study_pictures.h"
#include "ui/window/picture_dialog.h"

#include <QClipboard>
#include <QFileInfo>
#include <QGuiApplication>

namespace selvage {
namespace {

constexpr const char* vtkFilter = "VTK (*.vtu *.vtk);;A series of cases or stages (*.pvd)";

} // namespace

ExportCommands::ExportCommands(Workspace& workspace, FileCommands& files, Viewport& viewport,
                               ScenePresenter& presenter, RenderThread& renderer)
    : workspace_(workspace), files_(files), viewport_(viewport), presenter_(presenter), renderer_(renderer) {
    connect(&task_, &Task::failed, &workspace, &Workspace::setError);
}

Shot ExportCommands::shotAt(QSize pixels, const Theme& theme) const {
    Shot shot = fittedShot(presenter_.pictureScene(theme), viewport_.camera(), pixels);
    if (!viewport_.isFitted()) {
        // Everything on screen stays in the picture, whatever its shape.
        const double narrowing =
            static_cast<double>(viewport_.width()) / viewport_.height() * pixels.height() / pixels.width();
        shot.camera = viewport_.camera();
        shot.camera.halfHeight *= std::max(1.0, narrowing);
    }
    return shot;
}

void ExportCommands::write(const QString& file, const std::function<void(const Progress&)>& work) {
    task_.follow([this, name = QFileInfo(file).fileName(), work](const Task::Run& run) {
        run.progress().report("Writing " + name.toStdString(), 0);
        work(run.progress());
        run.deliver([this, name] { emit done("Wrote " + name); });
    });
}

void ExportCommands::exportPicture() {
    const std::optional<PictureChoice> choice = askAboutPicture(*viewport_.window(), viewport_.size() * 2);
    const QString file =
        choice ? files_.askForTarget("Export a picture", choice->filter, choice->ending) : "";
    if (file.isEmpty()) {
        return;
    }
    const Theme& theme = choice->dark ? darkTheme() : lightTheme();
    write(file, [this, file, &theme, transparent = choice->transparent,
                 shot = shotAt(choice->pixels, theme)](const Progress&) {
        writePicture(pictureOf(shot, renderer_, theme, transparent), pathOf(file));
    });
}

void ExportCommands::copyPicture() {
    const Theme& theme = currentTheme();
    task_.follow([this, &theme, shot = shotAt(viewport_.size() * 2, theme)](const Task::Run& run) {
        run.deliver([this, picture = pictureOf(shot, renderer_, theme)] {
            QGuiApplication::clipboard()->setImage(picture);
            emit done("Copied the picture");
        });
    });
}

void ExportCommands::exportSolution(const QString& filter, const QString& ending, const Writer& writer) {
    const QString file = files_.askForTarget("Export the results", filter, ending);
    if (file.isEmpty() || workspace_.solution() == nullptr) {
        return;
    }
    Solution solution = workspace_.results().labeledSolution(workspace_.study());
    // The file will be passed on, and the folders of this computer are nobody else's business.
    solution.study.model = std::filesystem::path(solution.study.model).filename().string();
    if (std::optional<Temperature>& temperature = solution.study.temperature) {
        temperature->study = std::filesystem::path(temperature->study).filename().string();
    }
    write(file,
          [solution, file, writer](const Progress& progress) { writer(solution, pathOf(file), progress); });
}

void ExportCommands::exportVtk() {
    exportSolution(vtkFilter, "vtu", [](const Solution& solution, const auto& file, const Progress&) {
        writeVtk(solution, file);
    });
}

void ExportCommands::exportRockVtk() {
    exportSolution(vtkFilter, "vtu",
                   [](const Solution& solution, const auto& file, const Progress& progress) {
                       writeRockVtk(solution, file, progress);
                   });
}

void ExportCommands::exportCsv() {
    exportSolution("CSV (*.csv)", "csv", [](const Solution& solution, const auto& file, const Progress&) {
        writeCsv(solution, file);
    });
}

void ExportCommands::exportReport() {
    exportSolution("HTML (*.html)", "html",
                   [this, camera = viewport_.camera()](const Solution& solution, const auto& file,
                                                       const Progress& progress) {
                       writeReport(solution, reportPicturesOf(solution, camera, renderer_, progress), file);
                   });
}

} // namespace selvage
