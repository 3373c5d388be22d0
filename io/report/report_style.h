#pragma once

namespace selvage {

/// For the screen and for A4 or letter paper. It loads nothing from elsewhere.
inline constexpr const char* reportStyle = R"(
:root { --ink: #1c2430; --soft: #5b6675; --rule: #dde2e8; --accent: #1f5fa8; }
* { box-sizing: border-box; }
body { margin: 0; background: #eef1f4; color: var(--ink);
       font: 15px/1.5 Inter, "Segoe UI", "Helvetica Neue", Arial, sans-serif; }
main { max-width: 960px; margin: 32px auto; padding: 48px 56px; background: #fff;
       box-shadow: 0 1px 4px #0002; }
header p { margin: 0; color: var(--soft); }
h1 { margin: 4px 0; font-size: 32px; line-height: 1.2; overflow-wrap: anywhere; }
h2 { margin: 44px 0 0; padding-bottom: 6px; border-bottom: 2px solid var(--accent); font-size: 20px; }
h3 { margin: 24px 0 6px; font-size: 15px; }
h2, h3 { break-after: avoid; }
.notice { margin: 10px 0; padding: 9px 14px; border-left: 4px solid #b7791f; background: #fdf6e7; }
.notice.good { border-color: #2f855a; background: #edf8f1; }
.notice.bad { border-color: #c53030; background: #fdeeee; font-weight: 600; }
.headlines { display: flex; flex-wrap: wrap; gap: 12px; margin: 24px 0 14px; }
.headlines div { flex: 1 1 150px; padding: 12px 14px; border: 1px solid var(--rule); border-radius: 6px;
                 color: var(--soft); font-size: 13px; }
.headlines b { display: block; color: var(--ink); font-size: 21px; white-space: nowrap; }
.headlines small { color: var(--soft); font-size: 14px; font-weight: 500; }
.pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(280px, 1fr)); gap: 0 40px; }
.table { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: 6px 12px 6px 0; border-bottom: 1px solid var(--rule); text-align: left;
         vertical-align: top; }
th { color: var(--soft); font-weight: 500; }
thead th { border-bottom-color: var(--soft); vertical-align: bottom; }
.facts th { width: 1%; padding-right: 28px; white-space: nowrap; }
.number { padding: 6px 0 6px 12px; text-align: right; }
.number + :not(.number) { padding-left: 28px; }
td.number { white-space: nowrap; }
figure { margin: 24px 0; }
figure, tr, .notice, .pair { break-inside: avoid; }
figure img { display: block; width: 100%; border: 1px solid var(--rule); }
figcaption { margin-top: 6px; color: var(--soft); font-size: 13px; }
svg { display: block; width: 100%; max-width: 720px; height: auto; }
@media (max-width: 700px) { main { margin: 0; padding: 24px 16px; } }
@page { margin: 18mm; }
@media print {
  body { background: none; font-size: 13px; print-color-adjust: exact; }
  main { margin: 0; padding: 0; box-shadow: none; }
  table { font-size: 12px; }
  .table { overflow: visible; }
  .headlines b { font-size: 17px; }
}
)";

} // namespace selvage
