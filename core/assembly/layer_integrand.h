#pragma once

#include "core/assembly/column_batch.h"
#include "core/basis/span_polynomial.h"
#include "core/kernel/column_kernels.h"
#include "core/quadrature/element_sweep.h"

namespace selvage {

/// What an ElementSweep integrates for the matrix: a kernel times the shapes of one span.
template <int Width, class Real, class Kernel>
class LayerIntegrand {
public:
    using Number = Lanes<Width, Real>;
    using Vector = LaneVector<Width, Real>;

    LayerIntegrand(const Kernel& kernel, const SpanLayer<Real>& layer, const Element& element,
                   int elementInLayer, BlockSums<Real> sums, const int* slots)
        : kernel_(kernel), layer_(layer), element_(element), tables_(layer.tables[elementInLayer]),
          sums_(sums), slots_(slots), turns_(entries == 9 && layer.gauge.size() > 0) {}

    [[nodiscard]] const std::vector<RuleTable<Real>>& keptTables() const { return tables_; }
    void tabulate(RuleTable<Real>& table, int rule) const { layer_.tabulate(table, element_, rule); }

    void addFar(const RuleTable<Real>& points, int first, const Vector& targets, const Number& mask) {
        outOfLine<Width, Real>([&] { addShared(points, first, targets, mask); });
    }

    void beginPieces(const std::array<int, Width>& /*owners*/, const Vector& /*targets*/) {
        for (int k = 0; k < layer_.polynomials.rows(); ++k) {
            moments_[k].fill(Real{0});
        }
        turned_.fill(Real{0});
    }

    void beginLine(const Number& s) {
        const PolynomialPatch<double>& local = element_.local;
        std::array<Number, 3> line{Real{0}, Real{0}, Real{0}};
        for (int i = local.terms[0] - 1; i >= 0; --i) {
            const double* const row = &local.coefficients[2 * i * local.terms[1]];
            line = {line[0] * s + static_cast<Real>(row[0]), line[1] * s + static_cast<Real>(row[1]),
                    line[2] * s + static_cast<Real>(local.terms[1] > 1 ? row[3] : 0)};
        }
        a_ = line[0];
        b_ = {line[1], line[2]};
        count_ = 0;
    }

    void addPoint(const Vector& offset, const Vector& area, const Number& r) {
        Vector normal = area;
        Number weight = Real{1};
        // The double layer is linear in the normal.
        if constexpr (!std::is_same_v<Kernel, FreeColumns<Real>>) {
            const Facet facet(area);
            normal = facet.normal;
            weight = facet.size;
        }
        const Entries value = kernel_(Separation<Width, Real>(offset, normal));
        store(values_[count_], value);
        weights_[count_] = weight;
        across_[count_++] = b_[0] + b_[1] * r;
        if (turns_) {
            addTurned(turned_, value, {weight * offset[0], weight * offset[1], weight * offset[2]});
        }
    }

    /// The first coordinate is constant along a line, so its powers are applied to the line's sums.
    void endLine() {
        const int powers = layer_.degree + 1;
        for (int j = 0; j < powers; ++j) {
            Entries sum;
            sum.fill(Real{0});
            for (int q = 0; q < count_; ++q) {
                const Number weight = weights_[q];
                weights_[q] = weight * across_[q];
#pragma GCC unroll 9
                for (int e = 0; e < entries; ++e) {
                    sum[e] += weight * values_[q][e];
                }
            }
            Number power = Real{1};
            for (int i = 0; i < powers; ++i, power = power * a_) {
#pragma GCC unroll 9
                for (int e = 0; e < entries; ++e) {
                    moments_[i + powers * j][e] += power * sum[e];
                }
            }
        }
    }

    void endPieces(const std::array<int, Width>& owners, const Vector& targets, int lanes) {
        const int terms = static_cast<int>(layer_.polynomials.rows());
        // The arms so far reach from the target; the lack is what remains of them beyond the spline's.
        for (int k = 0; k < terms && turns_; ++k) {
            Vector arm;
            for (int c = 0; c < 3; ++c) {
                arm[c] = k == 0 ? targets[c] + static_cast<Real>(element_.origin[c] - layer_.positions(0, c))
                                : Number(static_cast<Real>(-layer_.positions(k, c)));
            }
            addTurned(turned_, moments_[k], arm);
        }
        for (int j = 0; j < std::ssize(layer_.columns); ++j) {
            if (slots_[j] < 0) {
                continue;
            }
            Entries sum;
            sum.fill(Real{0});
            addCombination(sum, moments_.data(), layer_.polynomials.col(j).data(), 1, terms);
            addGauged(sum, turned_, j);
            std::array<std::array<Real, Width>, entries> totals;
#pragma GCC unroll 9
            for (int e = 0; e < entries; ++e) {
                sum[e].store(totals[e].data());
            }
            for (int lane = 0; lane < lanes; ++lane) {
#pragma GCC unroll 9
                for (int e = 0; e < entries; ++e) {
                    sums_.template at<size>(slots_[j], e)[owners[lane]] += totals[e][lane];
                }
            }
        }
    }

private:
    static constexpr int entries = Kernel::entries;
    static constexpr int size = entries == 9 ? 3 : 1;
    using Entries = std::array<Number, entries>;

    void addShared(const RuleTable<Real>& points, int first, const Vector& targets, const Number& mask) {
        const int count = static_cast<int>(points.cols());
        const int stride = static_cast<int>(points.rows());
        Entries turned;
        turned.fill(Real{0});
        for (int q = 0; q < count; ++q) {
            const Real* const point = points.data() + q * stride;
            Separation<Width, Real> r({point[0] - targets[0], point[1] - targets[1], point[2] - targets[2]},
                                      {point[normalRow], point[normalRow + 1], point[normalRow + 2]});
            r.inverse = r.inverse * mask;
            const Entries value = kernel_(r);
            store(values_[q], value);
            if (turns_) {
                addTurned(turned, value, {point[ownRow], point[ownRow + 1], point[ownRow + 2]});
            }
        }
        for (int j = 0; j < std::ssize(layer_.columns); ++j) {
            if (slots_[j] < 0) {
                continue;
            }
            Entries sum;
#pragma GCC unroll 9
            for (int e = 0; e < entries; ++e) {
                sum[e] = Number::load(sums_.template at<size>(slots_[j], e) + first);
            }
            addCombination(sum, values_.data(), points.data() + SpanLayer<Real>::shapeRow + j, stride, count);
            addGauged(sum, turned, j);
#pragma GCC unroll 9
            for (int e = 0; e < entries; ++e) {
                sum[e].store(sums_.template at<size>(slots_[j], e) + first);
            }
        }
    }

    static void store(Entries& to, const Entries& from) {
#pragma GCC unroll 9
        for (int e = 0; e < entries; ++e) {
            to[e].values = from[e].values;
        }
    }

    static void addCombination(Entries& sum, const Entries* values, const Real* weights, int stride,
                               int count) {
        for (int q = 0; q < count; ++q) {
            const Number weight = weights[q * stride];
#pragma GCC unroll 9
            for (int e = 0; e < entries; ++e) {
                sum[e] += weight * values[q][e];
            }
        }
    }

    /// Adds the kernel times the motion of a point at `arm` under each unit rotation.
    static void addTurned(Entries& sum, const Entries& kernel, const Vector& arm) {
        if constexpr (entries == 9) {
#pragma GCC unroll 9
            for (int e = 0; e < entries; ++e) {
                const int row = e / 3 * 3;
                const int next = (e + 1) % 3;
                const int last = (e + 2) % 3;
                sum[e] = sum[e] + kernel[row + last] * arm[next] - kernel[row + next] * arm[last];
            }
        }
    }

    /// Adds the share of those integrals that belongs to shape j.
    void addGauged(Entries& sum, const Entries& turned, int j) const {
        if constexpr (entries == 9) {
            if (turns_) {
                const Real* const gauge = layer_.gauge.data() + 9 * j;
#pragma GCC unroll 9
                for (int e = 0; e < entries; ++e) {
                    const int row = e / 3 * 3;
                    const Real* const axes = gauge + e % 3 * 3;
                    sum[e] = sum[e] + axes[0] * turned[row] + axes[1] * turned[row + 1] +
                             axes[2] * turned[row + 2];
                }
            }
        }
    }

    Kernel kernel_;
    const SpanLayer<Real>& layer_;
    const Element& element_;
    const std::vector<RuleTable<Real>>& tables_;
    BlockSums<Real> sums_;
    /// The column of the sums for each of the layer's, or -1 if it is not wanted.
    const int* slots_;
    bool turns_;
    int count_ = 0;
    /// The kernel at the points of a rule, or of a line.
    alignas(64) std::array<Entries, std::max(maxSharedRulePoints, maxLinePoints)> values_;
    std::array<Number, maxLinePoints> weights_;
    std::array<Number, maxLinePoints> across_;
    std::array<Entries, maxSpanTerms> moments_;
    Entries turned_;
    /// The span's coordinates on the line: a, and b as a polynomial in r.
    Number a_;
    std::array<Number, 2> b_;
};

} // namespace selvage
