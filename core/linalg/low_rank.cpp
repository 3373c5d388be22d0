#include "core/linalg/low_rank.h"

#include <cmath>
#include <random>
#include <vector>

namespace selvage {
namespace {

using Eigen::MatrixXf;

/// Fills columns with noise of unit variance. `serial` numbers the first of them.
void fillWithNoise(FloatView columns, int serial) {
    static constexpr int length = 65521;
    constexpr int stride = 7919;
    static const Eigen::VectorXf noise = [] {
        std::mt19937 generator(1);
        Eigen::VectorXf values(length);
        for (float& value : values) {
            value = static_cast<float>(std::sqrt(12.0) * (generator() / double{std::mt19937::max()} - 0.5));
        }
        return values;
    }();
    for (int j = 0; j < columns.cols(); ++j) {
        int from = static_cast<int>(int64_t{serial + j} * stride % length);
        for (int done = 0; done < columns.rows(); from = 0) {
            const int count = std::min<int>(length - from, columns.rows() - done);
            columns.col(j).segment(done, count) = noise.segment(from, count);
            done += count;
        }
    }
}

class OrthonormalBasis {
public:
    explicit OrthonormalBasis(int dimension) : vectors_(dimension, 0) {}

    [[nodiscard]] int size() const { return size_; }
    [[nodiscard]] ConstFloatView vectors() const { return vectors_.leftCols(size_); }

    /// Takes in what is new in a vector, if that is longer than `negligible`.
    bool extend(const Eigen::Ref<Eigen::VectorXf>& vector, float negligible) {
        if (size_ == vectors_.rows()) {
            return false;
        }
        // The second pass removes the rounding errors of the first.
        for (int pass = 0; pass < 2; ++pass) {
            removeComponents(vector, vectors());
            if (!(vector.norm() > negligible)) {
                return false;
            }
        }
        if (size_ == vectors_.cols()) {
            vectors_.conservativeResize(Eigen::NoChange, 2 * size_ + 48);
        }
        vectors_.col(size_++) = vector * (1 / vector.norm());
        return true;
    }

private:
    MatrixXf vectors_;
    int size_ = 0;
};

/// Shortens a product whose left factor is orthonormal, by a pivoted Cholesky decomposition of the right
/// factor's Gram matrix. The first `kept` terms stay as they are.
LowRank truncated(const ConstFloatView& left, const ConstFloatView& right, int kept, float error) {
    // The Gram matrix is only this accurate, so no column may seem more dependent than that.
    constexpr double gramRounding = 1e-6;
    const int count = static_cast<int>(left.cols()) - kept;
    const Eigen::MatrixXd gram =
        product(right.rightCols(count), Form::Transposed, right.rightCols(count), Form::Plain).cast<double>();
    Eigen::VectorXd remaining = gram.diagonal() * (1 + gramRounding);
    // The top half is the Cholesky factor; the bottom half combines the columns into orthonormal ones.
    Eigen::MatrixXd factors(2 * count, count);
    std::vector<int> pivots;
    int rank = 0;
    for (; rank < count && remaining.sum() > double{error} * error; ++rank) {
        int pivot = 0;
        remaining.maxCoeff(&pivot);
        auto column = factors.col(rank);
        column << gram.col(pivot), Eigen::VectorXd::Unit(count, pivot);
        column.noalias() -= factors.leftCols(rank) * factors.row(pivot).head(rank).transpose();
        if (!(column[pivot] > gramRounding * gram(pivot, pivot))) {
            return {left, right};
        }
        column *= 1 / std::sqrt(column[pivot]);
        remaining = (remaining - column.head(count).cwiseAbs2()).cwiseMax(0);
        remaining[pivot] = 0;
    }
    if (rank == count) {
        return {left, right};
    }
    const MatrixXf weights = factors.leftCols(rank).cast<float>();
    const auto combine = [&](const ConstFloatView& factor, const ConstFloatView& by) {
        MatrixXf result = MatrixXf::Zero(factor.rows(), kept + rank);
        result.leftCols(kept) = factor.leftCols(kept);
        addProduct(result.rightCols(rank), 1, factor.rightCols(count), Form::Plain, by, Form::Plain);
        return result;
    };
    return {combine(left, weights.topRows(count)), combine(right, weights.bottomRows(count))};
}

} // namespace

MatrixXf LowRank::times(Form form, const ConstFloatView& x) const {
    return product(outer(form), Form::Plain, product(inner(form), Form::Transposed, x, Form::Plain),
                   Form::Plain);
}

void LowRank::append(const LowRank& term) {
    const int total = rank() + term.rank();
    left.conservativeResize(term.left.rows(), total);
    right.conservativeResize(term.right.rows(), total);
    left.rightCols(term.rank()) = term.left;
    right.rightCols(term.rank()) = term.right;
}

std::optional<LowRank> compress(const ImplicitMatrix& matrix, const CompressionTarget& target) {
    constexpr int batch = 16;
    // The range is complete when this many random images in a row add nothing to it.
    constexpr int confirmations = 3;
    // The range finder and the truncation each get this share of the error; their squares add.
    constexpr float share = 0.7F;
    // Preserved vectors get this share of that.
    constexpr float preservedShare = 1e-3;
    // Products in single precision are no better than this.
    constexpr float rounding = 5e-7F;

    OrthonormalBasis range(matrix.rows);
    float error = 0;
    int kept = 0;
    int confirmed = 0;
    for (int serial = 0; confirmed < confirmations;) {
        const int preserved = serial == 0 ? target.preserved.cols() : 0;
        // Batches grow with the rank, since wide products are quicker.
        const int width =
            preserved > 0 ? (preserved + batch + 1) / 4 * 4 : batch * (1 + range.size() / (4 * batch));
        MatrixXf probes(matrix.columns, width);
        if (preserved > 0) {
            probes.leftCols(preserved) = target.preserved;
        }
        fillWithNoise(probes.rightCols(width - preserved), serial);
        MatrixXf images = matrix.times(Form::Plain, probes);
        if (serial == 0) {
            const float norm = images.rightCols(width - preserved).norm() / std::sqrt(width - preserved);
            if (!std::isfinite(norm)) {
                throwSingularSystem();
            }
            error = std::max(share * std::max(target.absoluteError, target.relativeError * norm),
                             rounding * norm);
        }
        for (int j = 0; j < preserved; ++j) {
            kept +=
                range.extend(images.col(j), std::max(preservedShare * error, rounding * images.col(j).norm()))
                    ? 1
                    : 0;
        }
        for (int j = preserved; j < width && confirmed < confirmations; ++j) {
            confirmed = range.extend(images.col(j), error) ? 0 : confirmed + 1;
        }
        if (target.rankLimit && range.size() > *target.rankLimit) {
            return std::nullopt;
        }
        serial += width;
    }
    if (range.size() == 0) {
        return LowRank{MatrixXf(matrix.rows, 0), MatrixXf(matrix.columns, 0)};
    }
    return truncated(range.vectors(), matrix.times(Form::Transposed, range.vectors()), kept, error);
}

std::optional<LowRank> compressTransposed(const ConstFloatView& transposed, const CompressionTarget& target) {
    const auto times = [&](Form form, const ConstFloatView& x) {
        return product(transposed, flipped(form), x, Form::Plain);
    };
    return compress({static_cast<int>(transposed.cols()), static_cast<int>(transposed.rows()), times},
                    target);
}

LowRank recompress(const LowRank& matrix, const CompressionTarget& target) {
    const auto times = [&](Form form, const ConstFloatView& x) { return matrix.times(form, x); };
    auto shorter = compress(
        {static_cast<int>(matrix.left.rows()), static_cast<int>(matrix.right.rows()), times}, target);
    return shorter ? std::move(*shorter) : LowRank(matrix);
}

} // namespace selvage
