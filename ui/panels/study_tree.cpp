#include "ui/panels/study_tree.h"

#include "ui/document/paths.h"
#include "ui/scene/wording.h"
#include "ui/style/icons.h"

#include <QHeaderView>
#include <QStyledItemDelegate>

namespace selvage {
namespace {

/// In pixels. The rest of the row is for its detail.
constexpr int longestRowTitle = 150;

struct TreeRow {
    std::optional<StudyItem> item;
    QIcon icon;
    QString title;
    QString detail;
    bool flagged = false;
};

/// A selected row keeps its colours, which say what is wrong with it.
class TreeRowDelegate : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;

protected:
    void initStyleOption(QStyleOptionViewItem* option, const QModelIndex& index) const override {
        QStyledItemDelegate::initStyleOption(option, index);
        option->palette.setBrush(QPalette::HighlightedText, option->palette.text());
    }
};

TreeRow conditionRow(const Workspace& workspace, int index) {
    const ConditionStatus& status = workspace.conditions()[index];
    QString detail = valueText(status.condition, workspace.study().units);
    if (detail.isEmpty()) {
        detail = countText(static_cast<int>(status.shape.faces.size()), "face");
    }
    const bool flagged = !status.flag.isEmpty();
    return {StudyItem{ItemKind::Condition, index},
            flagged ? themedIcon("error", &Theme::error) : iconOf(status.condition.type),
            conditionTitle(workspace.study(), index), flagged ? status.flag : detail, flagged};
}

std::vector<TreeRow> treeRows(const Workspace& workspace) {
    const Study& study = workspace.study();
    const bool elastic = study.physics == Physics::Elasticity;
    const bool missing = !workspace.modelFailure().isEmpty();
    const std::optional<double>& size = study.discretization.size;
    std::vector<TreeRow> rows{
        {StudyItem{ItemKind::Model}, themedIcon("model"), "Model",
         textOf(std::filesystem::path(study.model).filename()), missing},
        {StudyItem{ItemKind::Analysis}, themedIcon("analysis"), "Analysis",
         QString(elastic ? "Stress" : "Heat") + (study.domain == Domain::Exterior ? ", exterior" : "")},
        {StudyItem{ItemKind::Material}, themedIcon("material"), "Material",
         study.material.name.empty() ? "Custom" : QString::fromStdString(study.material.name)},
        {StudyItem{ItemKind::Accuracy}, themedIcon("accuracy"), "Accuracy",
         size ? "Spans of " + quantityText(*size, Dimension::Length, study.units)
              : percentText(study.discretization.accuracy)},
        {std::nullopt, {}, elastic ? "SUPPORTS AND LOADS" : "CONDITIONS"}};
    for (int index = 0; index < std::ssize(study.conditions); ++index) {
        rows.push_back(conditionRow(workspace, index));
    }
    if (!study.gravity.isZero(0) || workspace.view().item.kind == ItemKind::Gravity) {
        rows.push_back({StudyItem{ItemKind::Gravity}, themedIcon("gravity", &Theme::load), "Gravity",
                        quantityText(study.gravity.norm(), Dimension::Acceleration, study.units)});
    } else if (study.conditions.empty()) {
        rows.push_back({std::nullopt, {}, {}, "None yet: click a face, then a tool above"});
    }
    if (!study.probes.empty()) {
        rows.push_back({std::nullopt, {}, "PROBES"});
    }
    for (int index = 0; index < std::ssize(study.probes); ++index) {
        rows.push_back({StudyItem{ItemKind::Probe, index}, themedIcon("probe", &Theme::accent),
                        QString::fromStdString(study.probes[index].name)});
    }
    return rows;
}

void fillRow(QTreeWidgetItem& line, const TreeRow& row, QFont font) {
    const Theme& theme = currentTheme();
    const bool heading = !row.item && !row.title.isEmpty();
    font.setPixelSize(heading ? 11 : row.item ? 13 : 12);
    font.setWeight(heading ? QFont::DemiBold : QFont::Normal);
    line.setFlags(row.item ? Qt::ItemIsEnabled | Qt::ItemIsSelectable : Qt::NoItemFlags);
    line.setFirstColumnSpanned(!row.item);
    line.setIcon(0, row.icon);
    line.setFont(0, font);
    line.setText(0, row.title.isEmpty()
                        ? row.detail
                        : QFontMetrics(font).elidedText(row.title, Qt::ElideRight, longestRowTitle));
    line.setText(1, row.detail + "  ");
    line.setForeground(0, row.item ? theme.text : theme.mutedText);
    line.setForeground(1, row.flagged ? theme.error : theme.mutedText);
    line.setTextAlignment(0, Qt::AlignLeft | (heading ? Qt::AlignBottom : Qt::AlignVCenter));
    line.setTextAlignment(1, Qt::AlignRight | Qt::AlignVCenter);
}

} // namespace

StudyTree::StudyTree(Workspace& workspace) : workspace_(workspace) {
    setObjectName("studyTree");
    setAccessibleName("Study");
    setColumnCount(2);
    setHeaderHidden(true);
    setIndentation(0);
    setIconSize({18, 18});
    setItemDelegate(new TreeRowDelegate(this));
    header()->setSectionResizeMode(0, QHeaderView::ResizeToContents);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    connect(&workspace, &Workspace::changed, this, &StudyTree::refresh);
    connect(this, &QTreeWidget::currentItemChanged, this, [this](QTreeWidgetItem* line) {
        if (line == nullptr || !items_[indexOfTopLevelItem(line)]) {
            return;
        }
        workspace_.changeView([item = *items_[indexOfTopLevelItem(line)]](ViewState& view) {
            view.item = item;
            view.tool = Tool::Select;
            view.selectedFaces.clear();
            if (item.kind == ItemKind::Condition || item.kind == ItemKind::Gravity) {
                view.mode = Mode::Setup;
            }
        });
    });
}

void StudyTree::refresh() {
    const QSignalBlocker quiet(this);
    const std::vector<TreeRow> rows = treeRows(workspace_);
    while (topLevelItemCount() > std::ssize(rows)) {
        delete topLevelItem(topLevelItemCount() - 1);
    }
    items_.clear();
    QTreeWidgetItem* current = nullptr;
    for (const TreeRow& row : rows) {
        const int index = static_cast<int>(items_.size());
        QTreeWidgetItem* line = index < topLevelItemCount() ? topLevelItem(index) : new QTreeWidgetItem(this);
        fillRow(*line, row, font());
        items_.push_back(row.item);
        current = row.item == workspace_.view().item ? line : current;
    }
    if (current != currentItem()) {
        setCurrentItem(current);
    }
}

QIcon iconOf(ConditionType type) {
    return themedIcon(nameOf(type), isSupport(type) ? &Theme::support : &Theme::load);
}

} // namespace selvage
