#include "core/geometry/face_replacement.h"

#include <numeric>
#include <ranges>

namespace selvage {
namespace {

void unlink(TrimCurve& trim) {
    trim.kind = trim.kind == EdgeKind::Pole ? EdgeKind::Pole : EdgeKind::Open;
    trim.neighbor = -1;
}

/// Returns the pieces' indices.
std::vector<int> divideFace(Model& model, int f, const std::vector<Outline>& outlines) {
    Face piece = model.faces[f];
    piece.referenceArea.reset();
    piece.areaSlack = 0;
    std::vector<int> indices;
    for (const Outline& outline : outlines) {
        piece.loops = outline;
        for (TrimCurve& trim : piece.loops | std::views::join) {
            unlink(trim);
        }
        indices.push_back(indices.empty() ? f : static_cast<int>(model.faces.size()));
        (indices.size() == 1 ? model.faces[f] : model.faces.emplace_back()) = piece;
    }
    return indices;
}

std::vector<Outline> mirroredOutlines(Face face, std::vector<Outline> outlines) {
    for (Outline& outline : outlines) {
        face.loops = std::move(outline);
        outline = mirrored(face).loops;
    }
    return outlines;
}

} // namespace

std::vector<int> keepFaces(Model& model, const std::vector<bool>& kept) {
    std::vector<int> sources;
    std::vector<int> indices(model.faces.size(), -1);
    std::vector<Face> faces;
    for (int f = 0; f < std::ssize(model.faces); ++f) {
        if (kept[f]) {
            indices[f] = static_cast<int>(faces.size());
            sources.push_back(f);
            faces.push_back(std::move(model.faces[f]));
        }
    }
    for (Face& face : faces) {
        face.twin = face.twin < 0 ? -1 : indices[face.twin];
        for (TrimCurve& trim : face.loops | std::views::join) {
            if (trim.neighbor >= 0 && kept[trim.neighbor]) {
                trim.neighbor = indices[trim.neighbor];
            } else if (trim.neighbor >= 0) {
                unlink(trim);
            }
        }
    }
    model.faces = std::move(faces);
    return sources;
}

std::vector<int> divideFaces(Model& model, const std::map<int, std::vector<Outline>>& pieces) {
    std::vector<int> sources(model.faces.size());
    std::iota(sources.begin(), sources.end(), 0);
    std::vector<bool> divided(model.faces.size());
    const auto divide = [&](int f, const std::vector<Outline>& outlines) {
        divided[f] = true;
        sources.insert(sources.end(), outlines.size() - 1, f);
        return divideFace(model, f, outlines);
    };
    for (const auto& [f, outlines] : pieces) {
        const std::vector<int> own = divide(f, outlines);
        if (const int twin = model.faces[f].twin; twin >= 0) {
            const std::vector<int> across =
                divide(twin, twinIsCopy(model, f) ? outlines : mirroredOutlines(model.faces[f], outlines));
            for (std::size_t k = 0; k < own.size(); ++k) {
                model.faces[own[k]].twin = across[k];
                model.faces[across[k]].twin = own[k];
            }
        }
    }
    for (Face& face : model.faces) {
        for (TrimCurve& trim : face.loops | std::views::join) {
            if (trim.neighbor >= 0 && divided[trim.neighbor]) {
                unlink(trim);
            }
        }
    }
    return sources;
}

void appendFaces(Model& model, std::vector<Face> faces) {
    const int offset = static_cast<int>(model.faces.size());
    for (Face& face : faces) {
        face.twin += face.twin < 0 ? 0 : offset;
        for (TrimCurve& trim : face.loops | std::views::join) {
            trim.neighbor += trim.neighbor < 0 ? 0 : offset;
        }
        model.faces.push_back(std::move(face));
    }
}

bool twinIsCopy(const Model& model, int face) {
    const Face& own = model.faces[face];
    return own.part == surroundingRock || model.faces[own.twin].part == surroundingRock;
}

} // namespace selvage
