"""How a report looks, on a screen and on A4."""

STYLE = """
html { font: 16px/1.5 system-ui, sans-serif; color: #1f2933; background: #fff }
body { max-width: 56rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
h1 { font-size: 1.6rem; line-height: 1.25; margin: 0 0 .2rem }
h2 { font-size: 1.15rem; margin: 1.7rem 0 .3rem }
p { margin: 0 0 .6rem }
a { color: inherit }
img { display: block; width: 100%; height: auto }
section { overflow-x: auto }
.caption, footer { color: #52606d; font-size: .92rem }
footer { margin-top: 1.5rem }

.headline { font-size: 1.15rem; background: #fff6e5; border-left: 5px solid #e8890c; padding: .8rem 1rem }
.figures { display: flex; flex-wrap: wrap; gap: .6rem; margin-bottom: .6rem; font-size: .85rem; color: #52606d }
.figures div { flex: 1 1 9rem; border: 1px solid #dde2e7; padding: .5rem .7rem }
.figures strong { display: block; font-size: 1.25rem; color: #1f2933 }
.warnings { background: #fdf0ef; border-left: 5px solid #d6342c; padding: .6rem 1rem; margin-bottom: .6rem }
.warnings h2 { font-size: 1rem; margin: 0 }
ul { margin: .2rem 0 0; padding-left: 1.2rem }
.references { font-size: .9rem }

table { border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums; margin-bottom: .6rem }
th, td { padding: .25rem .6rem; border-bottom: 1px solid #dde2e7; text-align: left; vertical-align: top }
th { vertical-align: bottom }
th, .number { overflow-wrap: normal }
.number { text-align: right }
.data td { overflow-wrap: break-word }
.facts, .checklist { width: 100% }
td.name { white-space: nowrap }
.facts td:first-child { width: 12rem; padding-left: 0; color: #52606d; overflow-wrap: normal }
code, pre { font-size: .8rem }
pre { white-space: pre-wrap; background: #f5f7fa; padding: .6rem; margin: 0 }

@page { size: A4; margin: 16mm 17mm 18mm;
  @bottom-right { content: counter(page) " / " counter(pages); font: 8pt system-ui, sans-serif; color: #52606d } }
@media print {
  html { font-size: 9.5pt; line-height: 1.4; -webkit-print-color-adjust: exact; print-color-adjust: exact }
  body { max-width: none; margin: 0; padding: 0 1px }
  section { overflow: visible }
  h2, section .caption { break-after: avoid }
  .whole, .figures, tr, li { break-inside: avoid }
  .page { break-before: page }
  footer { break-before: avoid }
  .checklist { font-size: .85rem }
  .checklist th, .checklist td { padding: .3rem }
  .wide { font-size: .78rem }
  .wide th, .wide td { padding: .2rem .3rem }
}
"""
