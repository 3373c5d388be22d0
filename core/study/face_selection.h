#pragma once

#include "core/geometry/measures.h"
#include "core/geometry/model.h"
#include "core/geometry/nearest_point.h"

#include <span>
#include <variant>
#include <vector>

namespace selvage {

struct AllFaces {
    bool operator==(const AllFaces&) const = default;
};

struct FaceById {
    /// From 1.
    int id = 1;
    bool operator==(const FaceById&) const = default;
};

struct FaceNearest {
    Vec3 to = Vec3::Zero();
    bool operator==(const FaceNearest&) const = default;
};

struct FacesInPlane {
    Vec3 point = Vec3::Zero();
    Vec3 normal = Vec3::UnitZ();
    bool operator==(const FacesInPlane&) const = default;
};

/// What a picked face looked like, so that it can be found again after the CAD file changes.
struct FaceSignature {
    SurfaceKind kind = SurfaceKind::Freeform;
    double area = 0;
    /// Spread over the face.
    std::vector<Vec3> points;
    /// Out of the solid, one for each point.
    std::vector<Vec3> normals;
    bool operator==(const FaceSignature&) const = default;
};

using FaceSelector = std::variant<AllFaces, FaceById, FaceNearest, FacesInPlane, FaceSignature>;

/// Resolves selectors on one model, which must outlive it and be in the selectors' units.
class FaceFinder {
public:
    explicit FaceFinder(const Model& model);

    [[nodiscard]] const ModelMeasures& measures() const { return measures_; }

    /// Face indices from 0, in increasing order. Throws InputError if a selector matches nothing. Only a
    /// number or a signature picks a joint.
    [[nodiscard]] std::vector<int> find(std::span<const FaceSelector> selectors) const;
    /// The same, where "all", a plane or a nearest point picks only from `among`.
    [[nodiscard]] std::vector<int> find(std::span<const FaceSelector> selectors,
                                        std::span<const int> among) const;
    [[nodiscard]] FaceSignature signatureOf(int face) const;

private:
    [[nodiscard]] std::vector<int> matches(const FaceSelector& selector, std::span<const int> among) const;
    [[nodiscard]] std::vector<int> facesIn(const FacesInPlane& selector, std::span<const int> among) const;
    [[nodiscard]] std::vector<int> matches(const FaceById& selector) const;
    [[nodiscard]] std::vector<int> matches(const FaceSignature& signature) const;
    [[nodiscard]] std::optional<int> faceThrough(const Vec3& point, const Vec3& normal,
                                                 SurfaceKind kind) const;
    /// The other faces, none larger than `largestArea`, that carry on the surface of the given ones.
    [[nodiscard]] std::vector<int> continuationsOf(const std::vector<int>& faces, double largestArea) const;

    const Model* model_;
    ModelMeasures measures_;
    NearestPointSearch search_;
};

} // namespace selvage
