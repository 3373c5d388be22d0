#include "ui/panels/result_forms.h"

#include "io/tables/reaction_tables.h"
#include "io/tables/verdict.h"
#include "ui/scene/wording.h"

#include <QGridLayout>

namespace selvage {
namespace {

/// A longer list is easier to read in the report.
constexpr int mostListedFaces = 24;

/// Each row of a table of reactions becomes its name over its force and its moment, or beside its flow.
QWidget* reactionGrid(std::span<const std::vector<std::string>> rows, const Study& study) {
    const bool elastic = study.physics == Physics::Elasticity;
    auto* table = new QWidget;
    auto* grid = new QGridLayout(table);
    grid->setContentsMargins({});
    grid->setVerticalSpacing(2);
    for (int axis = 0; axis < 3; ++axis) {
        if (elastic) {
            grid->addWidget(plainLabel(QChar('X' + axis), "note"), 0, axis, Qt::AlignRight);
        }
        grid->setColumnStretch(axis, 1);
    }
    const auto addFigures = [&](int line, std::span<const std::string> cells, Dimension dimension) {
        int column = 0;
        for (const std::string& cell : cells) {
            grid->addWidget(plainLabel(QString::fromStdString(cell), "figure"), line, column++,
                            Qt::AlignRight);
        }
        grid->addWidget(plainLabel(unitLabel(dimension, study.units), "note"), line, 3);
    };
    for (const std::span<const std::string> row : rows) {
        const int line = grid->rowCount();
        QLabel* name = plainLabel(QString::fromStdString(row[0]), "label");
        name->setMinimumWidth(1);
        name->setWordWrap(!elastic);
        grid->addWidget(name, line, 0, 1, elastic ? 4 : 2);
        if (elastic) {
            addFigures(line + 1, row.subspan(1, 3), Dimension::Force);
            addFigures(line + 2, row.subspan(4, 3), Dimension::Moment);
        } else {
            const double flow = QString::fromStdString(row[1]).toDouble();
            grid->addWidget(plainLabel(quantityText(flow, Dimension::Flow, study.units)), line, 2,
                            Qt::AlignRight);
        }
    }
    return table;
}

} // namespace

void addReactions(Form& form, const LoadedResult& result) {
    const Solution& solution = *result.solution;
    const bool elastic = solution.study.physics == Physics::Elasticity;
    form.addHeading(elastic ? "Reactions and loads" : "Flows into the material");
    form.addRow({}, reactionGrid(result.reactions.rows, solution.study));
    if (elastic) {
        form.addNote("As they act on the body. Moments are about the origin.");
    }
    if (isUnfinished(solution.summary) && solution.study.domain == Domain::Interior) {
        form.addNote("They are corrected to balance only when a solve finishes.");
    }
    if (hasImbalance(solution)) {
        form.addNote("Before any correction, the imbalance was " + percentText(*solution.summary.imbalance) +
                     " of the loads.");
    }
    if (const std::span joints(result.jointReactions.rows); !joints.empty()) {
        const int listed = std::min(static_cast<int>(joints.size()), mostListedFaces);
        form.addHeading("Through the joints");
        form.addRow({}, reactionGrid(joints.first(listed), solution.study));
        form.addNote(listed < std::ssize(joints) ? "The report lists the other joints." : "");
    }
    const std::span faces(result.faceReactions.rows);
    if (faces.empty()) {
        return;
    }
    const auto open = std::make_shared<bool>(false);
    form.addSwitch("Supports face by face", {[open] { return *open; },
                                             [open, &form](bool checked) {
                                                 *open = checked;
                                                 form.refresh();
                                             }});
    form.addWhen([open] { return *open; },
                 [&] {
                     const int listed = std::min(static_cast<int>(faces.size()), mostListedFaces);
                     form.addRow({}, reactionGrid(faces.first(listed), solution.study));
                     form.addNote(elastic ? "Each moment is about its face's centroid." : "");
                     form.addNote(listed < std::ssize(faces) ? "The report lists the other faces." : "");
                 });
}

} // namespace selvage
