#include "core/linalg/schur_block.h"

namespace selvage {

using Eigen::MatrixXf;

SchurBlock::SchurBlock(const Elimination& elimination, const Block& stored, std::vector<MatrixEntry> entries,
                       LowRank lowRank)
    : elimination_(&elimination), stored_(&stored), entries_(std::move(entries)),
      lowRank_(std::move(lowRank)) {}

void SchurBlock::transpose() {
    form_ = flipped(form_);
    lowRank_.transpose();
    for (MatrixEntry& entry : entries_) {
        std::swap(entry.row, entry.column);
    }
    for (Product& term : products_) {
        std::swap(term.a, term.b);
    }
}

void SchurBlock::absorbLowRankProducts() {
    constexpr int notLowRank = std::numeric_limits<int>::max();
    const auto rankOf = [](const Block* block) {
        return block->isLowRank() ? block->lowRank.rank() : notLowRank;
    };
    const auto rankOfProduct = [&](const Product& term) { return std::min(rankOf(term.a), rankOf(term.b)); };

    std::vector<Product> absorbed;
    int next = lowRank_.rank();
    int total = next;
    std::erase_if(products_, [&](const Product& term) {
        const int rank = rankOfProduct(term);
        if (rank > 0 && rank < notLowRank) {
            absorbed.push_back(term);
            total += rank;
        }
        return rank < notLowRank;
    });
    lowRank_.left.conservativeResize(rows().size, total);
    lowRank_.right.conservativeResize(columns().size, total);
    for (const Product& term : absorbed) {
        const int rank = rankOfProduct(term);
        const bool first = rankOf(term.a) == rank;
        const LowRank& thin = (first ? term.a : term.b)->lowRank;
        (first ? lowRank_.left : lowRank_.right).middleCols(next, rank) = thin.right;
        auto image = (first ? lowRank_.right : lowRank_.left).middleCols(next, rank);
        image.setZero();
        addImages(image, -1, *(first ? term.b : term.a), Form::Transposed, thin.left);
        next += rank;
    }
}

SchurBlock SchurBlock::part(int i, int j) const {
    const Cluster& rowPart = rows().parts()[i];
    const Cluster& columnPart = columns().parts()[j];
    SchurBlock part(*elimination_, plain() ? stored_->part(i, j) : stored_->part(j, i), {},
                    {lowRank_.left.middleRows(rowPart.start - rows().start, rowPart.size),
                     lowRank_.right.middleRows(columnPart.start - columns().start, columnPart.size)});
    part.form_ = form_;
    for (const Product& term : products_) {
        for (int k = 0; k < std::ssize(term.a->rows->parts()); ++k) {
            part.subtract(term.a->part(k, i), term.b->part(k, j));
        }
    }
    return part;
}

std::vector<SchurBlock> SchurBlock::split() && {
    // Below this rank, handing a sum down costs less than compressing it.
    constexpr int worthCompressing = 48;
    const int inherited = lowRank_.rank();
    absorbLowRankProducts();
    if (lowRank_.rank() > std::max(inherited, worthCompressing)) {
        const auto sum = [&](Form form, const ConstFloatView& x) { return lowRank_.times(form, x); };
        if (auto shorter = compressed({rows().size, columns().size, sum}, lowRank_.rank())) {
            lowRank_ = std::move(*shorter);
        }
    }
    const int columnParts = std::ssize(columns().parts());
    std::vector<SchurBlock> parts;
    for (int i = 0; i < std::ssize(rows().parts()); ++i) {
        for (int j = 0; j < columnParts; ++j) {
            parts.push_back(part(i, j));
        }
    }
    const int top = rows().parts()[0].size;
    const int left = columns().parts()[0].size;
    const auto partOf = [&](const MatrixEntry& entry) {
        return (entry.row < top ? 0 : columnParts) + (entry.column < left ? 0 : 1);
    };
    std::array<std::size_t, 4> counts{};
    for (const MatrixEntry& entry : entries_) {
        ++counts[partOf(entry)];
    }
    for (std::size_t k = 0; k < parts.size(); ++k) {
        parts[k].entries_.reserve(counts[k]);
    }
    for (const MatrixEntry& entry : std::exchange(entries_, {})) {
        SchurBlock& owner = parts[partOf(entry)];
        owner.entries_.push_back({entry.row - (owner.rows().start - rows().start),
                                  entry.column - (owner.columns().start - columns().start), entry.value});
    }
    lowRank_ = {};
    return parts;
}

void SchurBlock::absorbStored() {
    const auto rowScales = elimination_->rowScales.segment(stored_->rows->start, stored_->rows->size);
    const auto columnScales =
        elimination_->columnScales.segment(stored_->columns->start, stored_->columns->size);
    if (stored_->isDense()) {
        dense_ = rowScales.asDiagonal() * stored_->dense * columnScales.asDiagonal();
        if (!plain()) {
            dense_.transposeInPlace();
        }
    } else {
        LowRank scaled{rowScales.asDiagonal() * stored_->lowRank.left,
                       columnScales.asDiagonal() * stored_->lowRank.right};
        if (!plain()) {
            scaled.transpose();
        }
        lowRank_.append(scaled);
    }
}

void SchurBlock::makeDense() {
    if (dense_.size() == 0) {
        dense_.setZero(rows().size, columns().size);
    }
    addProduct(dense_, 1, lowRank_.left, Form::Plain, lowRank_.right, Form::Transposed);
    lowRank_ = {};
    for (const MatrixEntry& entry : std::exchange(entries_, {})) {
        dense_(entry.row, entry.column) += static_cast<float>(entry.value);
    }
    for (const Product& term : std::exchange(products_, {})) {
        addImages(dense_, -1, *term.a, Form::Transposed, entriesOf(*term.b));
    }
}

MatrixXf SchurBlock::times(Form form, const ConstFloatView& x) const {
    const bool forward = form == Form::Plain;
    MatrixXf y = lowRank_.rank() > 0 ? lowRank_.times(form, x)
                                     : MatrixXf::Zero((forward ? rows() : columns()).size, x.cols());
    if (dense_.size() > 0) {
        addProduct(y, 1, dense_, form, x, Form::Plain);
    }
    for (const MatrixEntry& entry : entries_) {
        y.row(forward ? entry.row : entry.column) +=
            static_cast<float>(entry.value) * x.row(forward ? entry.column : entry.row);
    }
    for (const Product& term : products_) {
        MatrixXf middle = MatrixXf::Zero(term.a->rows->size, x.cols());
        addImages(middle, 1, *(forward ? term.b : term.a), Form::Plain, x);
        addImages(y, -1, *(forward ? term.a : term.b), Form::Transposed, middle);
    }
    return y;
}

std::optional<LowRank> SchurBlock::compressed(const ImplicitMatrix& sum, std::optional<int> rankLimit) const {
    // The soft modes are vectors of the system's unknowns, so the sum is turned to stand as the system does.
    const ImplicitMatrix upright{
        stored_->rows->size, stored_->columns->size,
        [&](Form form, const ConstFloatView& x) { return sum.times(plain() ? form : flipped(form), x); }};
    std::optional<LowRank> result =
        compress(upright, {.absoluteError = elimination_->tolerance,
                           .rankLimit = rankLimit,
                           .preserved = elimination_->softModes.at(stored_->columns)});
    if (result && !plain()) {
        result->transpose();
    }
    return result;
}

Block SchurBlock::evaluate() && {
    absorbLowRankProducts();
    absorbStored();
    Block block{&rows(), &columns()};
    const bool betweenLeaves = rows().isLeaf() && columns().isLeaf();
    if (betweenLeaves && !wellSeparated(rows(), columns())) {
        makeDense();
    }
    if (&rows() == &columns()) {
        block.dense = std::move(dense_);
        return block;
    }
    const auto sum = [&](Form form, const ConstFloatView& x) { return times(form, x); };
    const std::optional<int> rankLimit =
        betweenLeaves ? std::optional(std::min(rows().size, columns().size) / 2) : std::nullopt;
    if (auto lowRank = compressed({rows().size, columns().size, sum}, rankLimit)) {
        block.lowRank = std::move(*lowRank);
    } else {
        makeDense();
        block.dense = std::move(dense_);
    }
    return block;
}

} // namespace selvage
