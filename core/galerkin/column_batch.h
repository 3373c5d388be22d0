#pragma once

#include "core/galerkin/layer_integrand.h"

#include <algorithm>
#include <span>
#include <vector>

namespace selvage {

/// The integrals, at one set of targets, of the columns that some layers have touched.
template <class Real>
class ColumnBatch {
public:
    /// It holds up to `capacity` of `functions` columns, for `targets` targets.
    ColumnBatch(int components, int functions, int capacity, int targets)
        : size_(components), slotOf_(functions, -1),
          storage_(static_cast<Eigen::Index>(strideFor(targets)) * size_ * size_ * (capacity + rigidSlots) +
                   widestLanes),
          sums_{storage_.data() + Eigen::internal::first_aligned<64>(storage_.data(), widestLanes),
                strideFor(targets), capacity + rigidSlots} {}

    void restart() {
        for (const int column : columns_) {
            slotOf_[column] = -1;
        }
        columns_.clear();

        for (int slot = 0; slot < rigidSlots; ++slot) {
            clear(slot);
        }
    }

    /// Makes room for the columns of some layers, in increasing order.
    void add(std::span<const SpanLayer<Real>* const> layers) {
        const auto before = std::ssize(columns_);
        for (const SpanLayer<Real>* layer : layers) {
            for (const int column : layer->columns) {
                if (column >= 0 && slotOf_[column] < 0) {
                    slotOf_[column] = 0;
                    columns_.push_back(column);
                }
            }
        }
        std::sort(columns_.begin() + before, columns_.end());
        for (auto k = before; k < std::ssize(columns_); ++k) {
            slotOf_[columns_[k]] = rigidSlots + static_cast<int>(k);
            clear(slotOf_[columns_[k]]);
        }
    }

    /// The places of a layer's columns in sums(). They are valid until the next call.
    const int* slotsFor(const SpanLayer<Real>& layer) {
        slots_.clear();
        for (const int column : layer.columns) {
            slots_.push_back(column >= 0 ? slotOf_[column] : column - translationColumn);
        }
        return slots_.data();
    }

    [[nodiscard]] BlockSums<Real> sums() const { return sums_; }
    [[nodiscard]] const std::vector<int>& columns() const { return columns_; }

    /// At each target, for one component of the equation and one of the unknowns of columns().
    [[nodiscard]] const Real* integrals(int component, int unknown) const {
        return start(component, rigidSlots) + static_cast<std::ptrdiff_t>(unknown) * sums_.stride;
    }

    /// Adds the double layer of the unit translations, and then of the unit rotations: to `free` that of the
    /// faces whose unknowns carry it, and to `others` the rest.
    template <int Width, int Size>
    void addRigidSums(Eigen::MatrixXd& free, Eigen::MatrixXd& others,
                      const Eigen::Matrix<Real, 4, Eigen::Dynamic>& rigidWeights) const {
        using Number = Lanes<Width, Real>;
        for (int first = 0; first < free.rows(); first += Width) {
            for (int a = 0; a < Size; ++a) {
                const auto entry = [&](int slot, int b) {
                    return Number::load(sums_.template at<Size>(slot, Size * a + b) + first);
                };
                std::array<Number, 2 * Size> total;
                const auto addTo = [&](Eigen::MatrixXd& rigid) {
                    for (int k = 0; k < 2 * Size; ++k) {
                        double* const to = &rigid(first, Size * k + a);
                        for (int lane = 0; lane < Width; ++lane) {
                            to[lane] += total[k].values[lane];
                        }
                    }
                };
                for (int b = 0; b < Size; ++b) {
                    total[b] = entry(0, b);
                    total[Size + b] = entry(1, b);
                }
                addTo(others);
                total.fill(Real{0});
                for (int j = 0; j < std::ssize(columns_); ++j) {
                    const Real* const weights = rigidWeights.col(columns_[j]).data();
                    const int slot = rigidSlots + j;
#pragma GCC unroll 3
                    for (int b = 0; b < Size; ++b) {
                        total[b] += weights[0] * entry(slot, b);
                        if constexpr (Size == 3) {
                            const int next = (b + 1) % 3;
                            const int last = (b + 2) % 3;
                            total[3 + b] = total[3 + b] + weights[1 + next] * entry(slot, last) -
                                           weights[1 + last] * entry(slot, next);
                        }
                    }
                }
                addTo(free);
            }
        }
    }

    [[nodiscard]] static int padded(int targets) {
        return (targets + widestLanes - 1) / widestLanes * widestLanes;
    }

private:
    /// Those of translationColumn and rotationColumn come first.
    static constexpr int rigidSlots = 2;

    /// An odd number of cache lines between columns spreads them over the cache's sets.
    [[nodiscard]] static int strideFor(int targets) {
        return (padded(targets) / widestLanes | 1) * widestLanes;
    }

    [[nodiscard]] Real* start(int component, int slot) const {
        return sums_.data +
               static_cast<std::ptrdiff_t>(component * sums_.columns + slot) * size_ * sums_.stride;
    }

    void clear(int slot) {
        for (int a = 0; a < size_; ++a) {
            std::fill_n(start(a, slot), size_ * sums_.stride, Real{0});
        }
    }

    int size_;
    std::vector<int> slotOf_;
    std::vector<int> columns_;
    std::vector<int> slots_;
    Eigen::VectorX<Real> storage_;
    BlockSums<Real> sums_;
};

} // namespace selvage
