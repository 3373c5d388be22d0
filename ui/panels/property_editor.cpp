#include "ui/panels/property_editor.h"

#include "ui/document/study_edits.h"
#include "ui/panels/study_forms.h"
#include "ui/scene/wording.h"
#include "ui/style/icons.h"

#include <QBoxLayout>
#include <QScrollArea>
#include <QToolButton>

namespace selvage {

PropertyEditor::PropertyEditor(Workspace& workspace, std::function<void()> locateModel)
    : workspace_(workspace), locateModel_(std::move(locateModel)), title_(plainLabel({}, "title")),
      remove_(new QToolButton), area_(static_cast<QScrollArea*>(scrolling(new QWidget))) {
    setObjectName("propertyEditor");
    remove_->setIcon(themedIcon("delete", &Theme::mutedText));
    remove_->setToolTip("Delete (Del)");
    connect(remove_, &QToolButton::clicked, this, [this] { removeCurrentItem(workspace_); });
    title_->setMinimumHeight(28);
    auto* header = new QHBoxLayout;
    header->setContentsMargins(14, 6, 10, 0);
    header->addWidget(title_, 1);
    header->addWidget(remove_);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addLayout(header);
    column->addWidget(area_);
    connect(&workspace, &Workspace::changed, this, &PropertyEditor::refresh);
}

void PropertyEditor::focusFirstQuantity() {
    form_->focusFirstQuantity();
}

void PropertyEditor::refresh() {
    const StudyItem item = workspace_.view().item;
    const auto type = item.kind == ItemKind::Condition
                          ? std::optional(workspace_.study().conditions[item.index].type)
                          : std::nullopt;
    if (form_ == nullptr || item != item_ || type != type_) {
        item_ = item;
        type_ = type;
        rebuild();
    }
    const std::vector<int>& faces = workspace_.view().selectedFaces;
    const QString selection = faces.size() == 1 ? QString("Face %1").arg(faces.front() + 1)
                                                : countText(static_cast<int>(faces.size()), "face");
    const QString titles[] = {"Model",   "Analysis", "Material", "Accuracy", type ? titleOf(*type) : "",
                              "Gravity", "Probe",    selection};
    title_->setText(titles[static_cast<int>(item.kind)]);
    remove_->setVisible(isRemovable(item));
    form_->refresh();
}

void PropertyEditor::rebuild() {
    // The old form may be in the middle of a signal, and its item may be gone: it is silenced, not deleted.
    QWidget* old = area_->widget();
    for (QObject* control : old->findChildren<QObject*>()) {
        control->blockSignals(true);
    }
    old->setEnabled(false);
    area_->takeWidget()->deleteLater();

    form_ = new Form([this] { return workspace_.study().units; });
    switch (item_.kind) {
    case ItemKind::Model:
        fillModelForm(*form_, workspace_, locateModel_);
        break;
    case ItemKind::Analysis:
        fillAnalysisForm(*form_, workspace_);
        break;
    case ItemKind::Material:
        fillMaterialForm(*form_, workspace_);
        break;
    case ItemKind::Accuracy:
        fillAccuracyForm(*form_, workspace_);
        break;
    case ItemKind::Condition:
        fillConditionForm(*form_, workspace_, item_.index);
        break;
    case ItemKind::Gravity:
        fillGravityForm(*form_, workspace_);
        break;
    case ItemKind::Probe:
        fillProbeForm(*form_, workspace_, item_.index);
        break;
    case ItemKind::Selection:
        fillSelectionForm(*form_, workspace_);
        break;
    }
    area_->setWidget(form_);
}

} // namespace selvage
