#include "ui/panels/result_panel.h"

#include "ui/panels/result_forms.h"
#include "ui/scene/wording.h"

#include <QBoxLayout>
#include <QScrollArea>
#include <QTabWidget>

namespace selvage {

ResultPanel::ResultPanel(Workspace& workspace)
    : workspace_(workspace), verdict_(new Callout("card")), tabs_(new QTabWidget),
      summary_(scrolling(new QWidget)) {
    setObjectName("resultPanel");
    verdict_->setObjectName("verdict");
    for (Form** form : {&header_, &display_, &section_}) {
        *form = new Form([&workspace] { return workspace.solution()->study.units; });
    }
    header_->addRow({}, verdict_);
    header_->layout()->setContentsMargins(12, 12, 12, 4);
    fillFieldForm(*header_, workspace);
    fillDisplayForm(*display_, workspace);
    fillSectionForm(*section_, workspace);
    tabs_->addTab(summary_, "Summary");
    tabs_->addTab(scrolling(display_), "Display");
    tabs_->addTab(scrolling(section_), "Section");
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(header_);
    column->addWidget(tabs_, 1);
    connect(&workspace, &Workspace::changed, this, &ResultPanel::refresh);
}

void ResultPanel::refresh() {
    const std::shared_ptr<const LoadedResult>& result = workspace_.results().result();
    setEnabled(result != nullptr);
    if (std::exchange(summarized_, result) != result && result) {
        auto* summary = new Form([] { return UnitSystem(); });
        fillSummaryForm(*summary, *result->solution);
        summary->refresh();
        static_cast<QScrollArea*>(summary_)->setWidget(summary);
    }
    if (!result) {
        tabs_->setCurrentIndex(0);
        return;
    }
    refreshVerdict(*result->solution);
    for (Form* form : {header_, display_, section_}) {
        form->refresh();
    }
    if (!std::exchange(hadSection_, workspace_.view().section.has_value()) && hadSection_) {
        tabs_->setCurrentIndex(2);
    }
}

void ResultPanel::refreshVerdict(const Solution& solution) {
    const Summary& summary = solution.summary;
    const QString title = "Estimated error " + percentText(summary.estimatedError);
    const QString target = percentText(solution.study.discretization.accuracy);
    if (workspace_.staleness() != Staleness::Fresh) {
        verdict_->setMessage(Tone::Warning, "Out of date",
                             "These results are those of an earlier study or model.");
    } else if (summary.outcome == Outcome::Refining) {
        const bool running = workspace_.results().isSolving();
        verdict_->setMessage(running ? Tone::Info : Tone::Warning, title,
                             running ? QString("Pass %1. Still refining…").arg(summary.history.size())
                                     : "Refinement was stopped before it had finished.");
    } else if (missesAccuracy(solution)) {
        const QString cause = summary.outcome == Outcome::OutOfMemory
                                  ? "another pass would not fit in memory."
                              : summary.outcome == Outcome::Stalled ? "refinement stopped helping."
                                                                    : "the span size turns refinement off.";
        verdict_->setMessage(Tone::Warning, title, "The target of " + target + " was not met: " + cause);
    } else {
        const int warnings = static_cast<int>(summary.warnings.size());
        verdict_->setMessage(
            warnings > 0 ? Tone::Warning : Tone::Good, title,
            "The target of " + target + " was met." +
                (warnings > 0
                     ? " Read the " + QString(warnings > 1 ? "warnings" : "warning") + " in the summary."
                     : ""));
    }
}

} // namespace selvage
