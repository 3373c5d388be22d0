#pragma once

#include "core/study/study.h"
#include "io/cad_import.h"
#include "io/result_file.h"
#include "ui/scene/model_shape.h"

#include <QString>

namespace selvage {

/// All in a study that decides which model is imported.
struct ModelSource {
    std::string file;
    ImportOptions options;

    [[nodiscard]] static ModelSource of(const Study& study) {
        return {study.model, ImportOptions::of(study)};
    }
    bool operator==(const ModelSource&) const = default;
};

struct SelectorMatch {
    std::vector<int> faces;
    /// Why there are none.
    QString problem;
};

/// An imported model in millimetres, with what the window needs of it. One thread at a time may use it.
class LoadedModel {
public:
    /// Imports a study's model and looks up the faces of its conditions. Throws InputError or Cancelled.
    LoadedModel(const Study& study, const Progress& progress);

    ModelSource source;
    Fingerprint fingerprint;
    double importSeconds = 0;
    std::shared_ptr<const Model> model;
    ModelShape shape;

    /// The faces that a selector in the given units stands for. Each is looked up only once.
    [[nodiscard]] SelectorMatch match(const FaceSelector& selector, UnitSystem units) const;
    /// A selector that finds the face again by its geometry.
    [[nodiscard]] FaceSelector selectorFor(int face, UnitSystem units) const;

private:
    struct KnownSelector {
        FaceSelector selector;
        UnitSystem units;
        SelectorMatch match;
    };
    std::optional<FaceFinder> finder_;
    mutable std::vector<KnownSelector> known_;
};

} // namespace selvage
