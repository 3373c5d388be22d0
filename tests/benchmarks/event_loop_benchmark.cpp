// How soon a model is on screen, and the longest that the window's event loop stalls through import and
// solve. Usage, on a display: event_loop_benchmark MODEL [SECONDS]. A solve that outlasts SECONDS is
// cancelled.

#include "ui/document/condition_edits.h"
#include "ui/document/study_edits.h"
#include "ui/window/main_window.h"

#include <QApplication>
#include <QTemporaryDir>

#include <clocale>
#include <cstdio>

namespace selvage {
namespace {

/// Runs the event loop, and times the gaps between the beats of a timer.
class StallMeter {
public:
    /// Returns the longest gap in milliseconds.
    qint64 runUntil(const std::function<void()>& start, const std::function<bool()>& done) {
        qint64 longest = 0;
        QEventLoop loop;
        QTimer beat;
        QElapsedTimer gap;
        QObject::connect(&beat, &QTimer::timeout, [&] {
            longest = std::max(longest, gap.restart());
            if (done()) {
                loop.quit();
            }
        });
        clock_.start();
        gap.start();
        beat.start(5);
        start();
        loop.exec();
        return longest;
    }
    [[nodiscard]] double seconds() const { return static_cast<double>(clock_.elapsed()) / 1000; }

private:
    QElapsedTimer clock_;
};

/// Fixes the largest face and presses on the next largest.
void addConditions(Workspace& workspace) {
    Patches faces = workspace.model()->shape.surfaces;
    std::ranges::sort(faces, std::greater(), [&](const SharedPatch& patch) {
        return workspace.bases().inspection()->measures.faces[patch->face].area;
    });
    selectFaces(workspace, {faces[0]->face});
    addCondition(workspace, ConditionType::Fixed);
    selectFaces(workspace, {faces[1]->face});
    addCondition(workspace, ConditionType::Pressure);
    workspace.document().edit("Load", [](Study& study) { study.conditions[1].scalar = 1; });
}

int measureWindow(const char* model, double patience) {
    MainWindow window;
    Workspace& workspace = window.workspace();
    StallMeter meter;
    const auto report = [&](const char* stage, qint64 stall) {
        std::printf("%-22s %7.2f s, longest stall %4lld ms\n", stage, meter.seconds(), stall);
        std::fflush(stdout);
    };
    const auto settled = [&] { return window.isSettled(); };
    meter.runUntil([&] { window.show(); }, [&] { return meter.seconds() > 0.5; });

    report("model on screen", meter.runUntil([&] { workspace.open(model); },
                                             [&] {
                                                 return !workspace.error().isEmpty() ||
                                                        (workspace.model() && window.viewport().isUpToDate());
                                             }));
    report("self-check", meter.runUntil([] {}, settled));
    if (!workspace.bases().inspection() || workspace.model()->model->faces.size() < 2) {
        std::printf("The model cannot be used. %s\n",
                    qPrintable(workspace.error() + workspace.bases().failure()));
        return 1;
    }
    report("adding conditions", meter.runUntil([&] { addConditions(workspace); }, settled));
    report("solve", meter.runUntil([&] { workspace.solve(); },
                                   [&] { return settled() || meter.seconds() > patience; }));
    if (workspace.results().isSolving()) {
        bool stopped = false;
        const auto cancel = [&] {
            workspace.cancel();
            QObject::connect(&workspace.results().task(), &Task::busyChanged, [&] { stopped = true; });
        };
        report("cancel, until idle", meter.runUntil(cancel, [&] { return stopped; }));
    }
    std::printf("%zu faces, %d unknowns. %s\n", workspace.model()->model->faces.size(),
                workspace.solution() != nullptr ? workspace.solution()->summary.unknowns : 0,
                qPrintable(workspace.error()));
    return 0;
}

} // namespace
} // namespace selvage

int main(int count, char** arguments) {
    if (count < 2) {
        std::puts("Usage: event_loop_benchmark MODEL [SECONDS]");
        return 2;
    }
    const QTemporaryDir settings;
    qputenv("XDG_CONFIG_HOME", settings.path().toUtf8());
    qputenv("XDG_DATA_HOME", settings.path().toUtf8());
    const QApplication application(count, arguments);
    std::setlocale(LC_NUMERIC, "C");
    selvage::applyTheme(selvage::lightTheme());
    return selvage::measureWindow(arguments[1], count > 2 ? QString(arguments[2]).toDouble() : 600);
}
