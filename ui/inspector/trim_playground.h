#pragma once

#include "core/verify/paper/data_table.h"
#include "core/verify/paper/interpolation_problem.h"
#include "ui/document/task.h"
#include "ui/plot/chart.h"
#include "ui/plot/drawing_export.h"

#include <QWidget>

class QBoxLayout;

namespace selvage {

class Figure;
class HeightPlots;
class LinePlot;
class ParameterView;

/// The trims that the playground allows. Even degree 5 on its fewest spans has a donor span throughout.
inline constexpr Interval playgroundTrims{0, 1};
inline constexpr int fewestPlaygroundSpans = 8;

/// Both schemes on one trimmed basis, above their condition number and error over all trims.
class TrimPlayground : public QWidget {
    Q_OBJECT

public:
    /// In one variable or in two.
    explicit TrimPlayground(int dimensions, QWidget* parent = nullptr);

    /// Its stabilisation is ignored, and in one variable its shape too.
    void setProblem(const SquareProblem& problem);
    /// All its figures, laid out as on the screen.
    [[nodiscard]] Drawing drawing() const;

signals:
    void trimDragged(double trim);

private:
    void makeSquareViews(QBoxLayout& row);
    void startSweep();
    void showInterval();
    void showSquare();
    void showFunction();
    void showSweep();

    SquareProblem problem_{.spans = 0};
    /// In one variable.
    LinePlot* functions_ = nullptr;
    /// In two: conventional, then extended.
    std::array<ParameterView*, 2> squares_{};
    HeightPlots* heights_ = nullptr;
    /// The anchor that the user last clicked.
    std::optional<Vec2> picked_;
    LinePlot* sweepPlot_;
    DataTable sweep_;
    /// The condition number and the error at the present trim, for each scheme.
    std::array<std::array<double, 2>, 2> present_{};
    Task task_;
};

} // namespace selvage
