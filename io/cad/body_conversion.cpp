#include "io/cad/body_conversion.h"

#include "io/cad/face_conversion.h"

#include <OSD_Parallel.hxx>
#include <TopTools_DataMapOfShapeInteger.hxx>

#include <algorithm>
#include <array>
#include <functional>
#include <numeric>

namespace selvage {
namespace {

FaceList inFileOrder(const Body& body) {
    FaceList faces = body.faces();
    std::ranges::stable_sort(faces, {}, &PlacedFace::place);
    return faces;
}

void forEachFace(int count, const Progress& progress, Interval shares,
                 const std::function<void(int)>& convert) {
    constexpr int facesPerReport = 64;
    for (int first = 0; first < count; first += facesPerReport) {
        progress.report("Converting the faces", shares.at(1.0 * first / count));
        OSD_Parallel::For(first, std::min(count, first + facesPerReport), convert);
    }
}

/// Leaves out the faces that have no loops, and renumbers the neighbours and twins of the rest.
void appendFaces(Model& model, std::vector<ConvertedFace>& converted) {
    std::vector<int> numbers;
    int next = static_cast<int>(model.faces.size());
    for (const ConvertedFace& one : converted) {
        numbers.push_back(one.face.loops.empty() ? -1 : next++);
        if (!one.failure.empty()) {
            model.closed = false;
            model.warnings.push_back("A face was left out because " + one.failure +
                                     ", which leaves the model open.");
        } else if (one.face.loops.empty()) {
            model.warnings.emplace_back("Ignored a face that has no area.");
        }
    }
    for (ConvertedFace& one : converted) {
        for (TrimLoop& loop : one.face.loops) {
            for (TrimCurve& trim : loop) {
                if (trim.neighbor >= 0) {
                    trim.kind = converted[trim.neighbor].failure.empty() ? trim.kind : EdgeKind::Open;
                    trim.neighbor = numbers[trim.neighbor];
                }
            }
        }
        if (!one.face.loops.empty()) {
            one.face.twin = one.face.twin >= 0 ? numbers[one.face.twin] : -1;
            model.faces.push_back(std::move(one.face));
        }
    }
}

/// The faces of all the parts in one numbering, in which a shared face comes twice.
class PartFaces {
public:
    explicit PartFaces(const std::vector<ImprintedPart>& parts) {
        TopTools_DataMapOfShapeInteger earlier;
        for (const ImprintedPart& part : parts) {
            firsts_.push_back(count());
            uses_.emplace_back(faces_.emplace_back(inFileOrder(part.body)));
            for (const PlacedFace& placed : faces_.back()) {
                int twin = -1;
                if (earlier.Find(placed.face, twin)) {
                    twins_[twin] = count();
                }
                earlier.Bind(placed.face, count());
                twins_.push_back(twin);
                parts_.push_back(static_cast<int>(faces_.size()) - 1);
            }
        }
    }

    [[nodiscard]] int count() const { return static_cast<int>(twins_.size()); }

    /// Fills in the face and its twin, unless the twin is the earlier.
    void convert(int face, double modelSize, std::vector<ConvertedFace>& converted) const {
        const int twin = twins_[face];
        if (twin >= 0 && twin < face) {
            return;
        }
        // Conversion splits and reorders curves, so each carries an index into this until it is done.
        std::vector<std::array<int, 2>> neighbors;
        const auto label = [&](const TopoDS_Edge& edge) {
            neighbors.push_back({neighborOf(face, edge), twin >= 0 ? neighborOf(twin, edge) : -1});
            return static_cast<int>(neighbors.size()) - 1;
        };
        const auto finish = [&](int index, int other, int side) {
            Face& own = converted[index].face;
            own.part = parts_[index];
            own.twin = other;
            for (TrimLoop& loop : own.loops) {
                for (TrimCurve& trim : loop) {
                    trim.neighbor = trim.neighbor >= 0 ? neighbors[trim.neighbor][side] : -1;
                }
            }
        };
        const int part = parts_[face];
        converted[face] = convertFace(faces_[part], face - firsts_[part], uses_[part], modelSize, label);
        if (twin >= 0) {
            const Face& own = converted[face].face;
            converted[twin] = {own.loops.empty() ? Face() : mirrored(own), converted[face].failure};
            finish(twin, face, 1);
        }
        finish(face, twin, 0);
    }

private:
    [[nodiscard]] int neighborOf(int face, const TopoDS_Edge& edge) const {
        const int part = parts_[face];
        for (const EdgeUses::Use& use : uses_[part].of(edge)) {
            if (firsts_[part] + use.face != face) {
                return firsts_[part] + use.face;
            }
        }
        return -1;
    }

    // For each part.
    std::vector<FaceList> faces_;
    std::vector<EdgeUses> uses_;
    std::vector<int> firsts_;
    // For each face.
    std::vector<int> parts_;
    std::vector<int> twins_;
};

/// Numbers the sets of parts that joints bond, in the order of their first faces.
void numberBondedGroups(Model& model) {
    std::vector<int> groups(model.parts.size());
    std::iota(groups.begin(), groups.end(), 0);
    for (const Face& face : model.faces) {
        if (face.twin >= 0) {
            const int own = groups[face.part];
            const int other = groups[model.faces[face.twin].part];
            std::ranges::replace(groups, std::max(own, other), std::min(own, other));
        }
    }
    std::vector<int> numbers(groups.size(), -1);
    int next = 0;
    for (Face& face : model.faces) {
        int& number = numbers[groups[face.part]];
        number = number < 0 ? next++ : number;
        face.body = number;
    }
}

} // namespace

void convertBodies(Model& model, const Assembly& assembly, double modelSize, const Progress& progress) {
    std::vector<FaceList> groups;
    groups.reserve(assembly.bodies.size() + 1);
    for (const Body& body : assembly.bodies) {
        groups.push_back(inFileOrder(body));
    }
    if (!assembly.openShells.empty()) {
        groups.push_back(inFileOrder(Body{assembly.openShells}));
    }
    std::ranges::stable_sort(groups, {}, [](const FaceList& faces) { return faces[0].place; });
    double total = 0;
    for (const FaceList& faces : groups) {
        total += faces.size();
    }
    for (const FaceList& faces : groups) {
        const EdgeUses uses(faces);
        const int body = model.faces.empty() ? 0 : model.faces.back().body + 1;
        std::vector<ConvertedFace> converted(faces.size());
        forEachFace(static_cast<int>(faces.size()), progress,
                    {model.faces.size() / total, (model.faces.size() + faces.size()) / total}, [&](int f) {
                        converted[f] = convertFace(faces, f, uses, modelSize);
                        converted[f].face.body = body;
                    });
        appendFaces(model, converted);
    }
}

void convertParts(Model& model, const std::vector<ImprintedPart>& parts, double modelSize,
                  const Progress& progress) {
    const PartFaces faces(parts);
    std::vector<ConvertedFace> converted(faces.count());
    forEachFace(faces.count(), progress, {0, 1}, [&](int f) { faces.convert(f, modelSize, converted); });
    appendFaces(model, converted);
    for (const ImprintedPart& part : parts) {
        model.parts.push_back(part.part);
    }
    numberBondedGroups(model);
}

} // namespace selvage
