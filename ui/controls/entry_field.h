#pragma once

#include <QLineEdit>

#include <functional>

namespace selvage {

/// A line of text that stands for a value, with its unit beside it. What is typed takes effect when the user
/// leaves the field or presses Enter. If it is refused it stays, marked, and the value is as it was.
class EntryField : public QLineEdit {
    Q_OBJECT

public:
    /// `accept` throws InputError to refuse a text.
    explicit EntryField(std::function<void(const QString&)> accept);

    /// Leaves alone what the user is typing, or has to mend.
    void showValue(const QString& text, const QString& unit);
    void commit();
    /// Why the text was refused; empty if it was not.
    [[nodiscard]] const QString& problem() const { return problem_; }

signals:
    void problemChanged();

protected:
    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    void setProblem(const QString& problem);

    std::function<void(const QString&)> accept_;
    QString valueText_;
    QString unit_;
    QString problem_;
    bool justFocused_ = false;
};

/// Commits whatever is being typed in a window. Returns a field whose text stands refused, or null.
EntryField* commitEntries(const QWidget& window);

} // namespace selvage
