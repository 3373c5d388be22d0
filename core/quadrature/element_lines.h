#pragma once

#include "core/kernel/layer_sums.h"
#include "core/quadrature/patch.h"

namespace selvage {

/// Some channels of a patch on lines of constant s, one line in each lane, as polynomials in r.
template <int Width, class Real, int Count>
struct PatchLines {
    using Number = Lanes<Width, Real>;
    using Values = std::array<Number, Count>;

    std::array<Values, maxPatchTerms> coefficients;
    int terms = 0;

    /// If `slopes` is given, it receives the derivative along s. The channels begin at `first`.
    template <class Stored>
    void set(const PolynomialPatch<Stored>& patch, const Number& s, PatchLines* slopes = nullptr,
             int first = 0) {
        terms = std::max(patch.terms[1], 1);
        const int stride = terms * patch.channels;
        for (int j = 0; j < terms; ++j) {
            const Stored* from =
                &patch.coefficients[(patch.terms[0] - 1) * stride + j * patch.channels + first];
            Values value;
            Values slope;
#pragma GCC unroll 9
            for (int c = 0; c < Count; ++c) {
                value[c] = from[c];
                slope[c] = Real{0};
            }
            for (int i = 1; i < patch.terms[0]; ++i) {
                from -= stride;
#pragma GCC unroll 9
                for (int c = 0; c < Count; ++c) {
                    slope[c] = slope[c] * s + value[c];
                    value[c] = value[c] * s + from[c];
                }
            }
#pragma GCC unroll 9
            for (int c = 0; c < Count; ++c) {
                coefficients[j][c] = value[c];
                if (slopes != nullptr) {
                    slopes->coefficients[j][c] = slope[c];
                    slopes->terms = terms;
                }
            }
        }
    }

    /// If `slope` is given, it receives the derivative along r.
    [[nodiscard]] Values at(const Number& r, Values* slope = nullptr) const {
        Values value;
        Values change;
#pragma GCC unroll 9
        for (int c = 0; c < Count; ++c) {
            value[c] = coefficients[terms - 1][c];
            change[c] = Real{0};
        }
        for (int j = terms - 2; j >= 0; --j) {
#pragma GCC unroll 9
            for (int c = 0; c < Count; ++c) {
                change[c] = change[c] * r + value[c];
                value[c] = value[c] * r + coefficients[j][c];
            }
        }
        for (int c = 0; c < Count && slope != nullptr; ++c) {
            (*slope)[c] = change[c];
        }
        return {value};
    }
};

/// An element on such lines, as seen from a target in each lane.
template <int Width, class Real>
struct ElementLines {
    using Number = Lanes<Width, Real>;
    using Vector = LaneVector<Width, Real>;

    struct Point {
        /// From the target.
        Vector offset;
        Vector alongS;
        Vector alongR;
    };

    PatchLines<Width, Real, 3> offsets;
    PatchLines<Width, Real, 3> slopes;

    void set(const PolynomialPatch<Real>& position, const Number& s, const Vector& targets) {
        offsets.set(position, s, &slopes);
        for (int c = 0; c < 3; ++c) {
            offsets.coefficients[0][c] = offsets.coefficients[0][c] - targets[c];
        }
    }
    [[nodiscard]] Point at(const Number& r) const {
        Point point;
        point.offset = offsets.at(r, &point.alongR);
        point.alongS = slopes.at(r);
        return point;
    }
};

/// An area vector, as its direction and its size.
template <int Width, class Real>
struct Facet {
    explicit Facet(const LaneVector<Width, Real>& area) {
        // Keeps the square of a sliver's area inside the range of a float.
        constexpr Real magnify = 1e12;
        constexpr Real tiny = 1e-36;
        normal = {magnify * area[0], magnify * area[1], magnify * area[2]};
        const Lanes<Width, Real> square = dot(normal, normal);
        const Lanes<Width, Real> inverse = (square + tiny).inverseRoot();
        normal = {normal[0] * inverse, normal[1] * inverse, normal[2] * inverse};
        size = square * inverse * (1 / magnify);
    }

    LaneVector<Width, Real> normal;
    Lanes<Width, Real> size;
};

/// Each lane, moved into the range of an element's coordinates.
template <int Width, class Real>
Lanes<Width, Real> onElement(const Lanes<Width, Real>& coordinate) {
    return lesser(greater(coordinate, Lanes<Width, Real>(-1)), Lanes<Width, Real>(1));
}

} // namespace selvage
