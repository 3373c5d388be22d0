#include "ui/document/loaded_model.h"

#include "core/study/units.h"

#include <QElapsedTimer>

namespace selvage {

LoadedModel::LoadedModel(const Study& study, const Progress& progress) : source(ModelSource::of(study)) {
    QElapsedTimer clock;
    clock.start();
    // Taken first, so that a file that changes during the import cannot pass for the one imported. The
    // importer has the better words for a file that cannot be read.
    try {
        fingerprint = fingerprintOf(source.file);
    } catch (const InputError&) {
        fingerprint = {};
    }
    model = std::make_shared<const Model>(importModel(source.file, source.options, progress));
    importSeconds = static_cast<double>(clock.elapsed()) / 1000;
    shape = shapeOf(*model, progress);
    progress.report("Measuring the faces", 0);
    finder_.emplace(*model);
    for (const Condition& condition : study.conditions) {
        for (const FaceSelector& selector : condition.faces) {
            progress.throwIfCancelled();
            std::ignore = match(selector, study.units);
        }
    }
}

SelectorMatch LoadedModel::match(const FaceSelector& selector, UnitSystem units) const {
    for (const KnownSelector& known : known_) {
        if (known.units == units && known.selector == selector) {
            return known.match;
        }
    }
    SelectorMatch found;
    try {
        found.faces = finder_->find(std::array{scaled(selector, millimetersPerLength(units))});
    } catch (const InputError& error) {
        found.problem = error.what();
        if (units != UnitSystem::Millimeter) {
            found.problem.remove("In the study's units ").append(" (Lengths here are in mm.)");
        }
    }
    known_.push_back({selector, units, found});
    return found;
}

FaceSelector LoadedModel::selectorFor(int face, UnitSystem units) const {
    FaceSelector selector = scaled(finder_->signatureOf(face), 1 / millimetersPerLength(units));
    known_.push_back({selector, units, {{face}}});
    return selector;
}

} // namespace selvage
