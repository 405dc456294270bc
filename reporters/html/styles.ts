export const STYLES = `
:root {
  color-scheme: light dark;
  --page: #f6f7f9; --card: #fff; --well: #f3f4f7; --line: #dfe2e8; --text: #1c2128; --muted: #5c6673; --accent: #3567c9;
  --red: #c9252f; --green: #1a7a3c; --amber: #966200; --red-wash: #fde9ea; --green-wash: #e2f5e8;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #101318; --card: #191d24; --well: #11151a; --line: #2e3540; --text: #e3e7ed; --muted: #97a1af; --accent: #79a5f7;
    --red: #ff7d83; --green: #5bcf83; --amber: #e5b44e; --red-wash: #3c1d22; --green-wash: #16301f;
  }
}
.failed { --status: var(--red); }
.flaky, .interrupted { --status: var(--amber); }
.passed { --status: var(--green); }
.skipped, .all { --status: var(--muted); }

* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { max-width: 1440px; margin: 0 auto; padding: 24px; background: var(--page); color: var(--text); font: 14px/1.45 system-ui, sans-serif; }
h1 { display: flex; flex-wrap: wrap; align-items: center; gap: 12px; margin: 0; font-size: 24px; }
h2 { margin: 0 0 10px; font-size: 14px; }
h3 { margin: 12px 0 4px; color: var(--muted); font-size: 12px; font-weight: 600; overflow-wrap: anywhere; }
p { margin: 6px 0; }
button, input { color: inherit; font: inherit; }
button, summary, .run { cursor: pointer; }
pre, .place { font-family: ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace; }
pre { max-height: 420px; margin: 0; padding: 8px 10px; overflow: auto; border-radius: 6px; background: var(--well); font-size: 12.5px; tab-size: 2; }
#facts, #paging, .file, .time, .origin, .axis { color: var(--muted); }
.file, .time, .origin, .axis { font-size: 12px; font-variant-numeric: tabular-nums; }

.verdict { padding: 3px 10px; border-radius: 6px; background: var(--status); color: var(--card); font-size: 13px; letter-spacing: .05em; text-transform: uppercase; }
#shares { display: flex; gap: 2px; height: 6px; margin: 12px 0; }
#shares span { min-width: 6px; border-radius: 3px; background: var(--status); }

#page { display: grid; grid-template-columns: minmax(0, 1fr) 380px; gap: 20px; align-items: start; margin-top: 8px; }
#controls { position: sticky; top: 0; z-index: 2; display: flex; flex-wrap: wrap; gap: 8px; padding: 10px 0; background: var(--page); }
#search, #filters button, #more { padding: 6px 12px; border: 1px solid var(--line); border-radius: 6px; background: var(--card); }
#search { flex: 1 1 240px; }
#filters { display: flex; flex-wrap: wrap; gap: 6px; }
#filters b { color: var(--status); }
#filters [aria-pressed='true'] { border-color: var(--accent); box-shadow: 0 0 0 1px var(--accent); }
#paging { display: flex; align-items: center; justify-content: center; gap: 12px; margin: 14px 0; }

#tests:not(:empty), section { border: 1px solid var(--line); border-radius: 8px; background: var(--card); overflow: hidden; }
.test + .test { border-top: 1px solid var(--line); }
.test > summary { display: grid; grid-template-columns: 16px minmax(0, 1fr) fit-content(35%) 60px; gap: 10px; align-items: baseline; padding: 7px 12px; }
.test > summary::-webkit-details-marker { display: none; }
.test > summary:hover { background: var(--well); }
.mark { color: var(--status); font-weight: 700; text-align: center; }
.name, .file { overflow-wrap: anywhere; }
.test.failed .name { font-weight: 600; }
.note { margin-left: 10px; color: var(--status); font-size: 12px; font-weight: 400; }
.time { text-align: right; white-space: nowrap; }
.details { padding: 0 12px 8px 38px; }
.failure { margin: 6px 0 14px; padding-left: 12px; border-left: 3px solid var(--status); }
.when { color: var(--amber); font-size: 12px; font-weight: 600; }
.message { padding: 0; border-radius: 0; background: none; white-space: pre-wrap; overflow-wrap: anywhere; }
.lines { display: grid; grid-template-columns: minmax(max-content, 1fr); padding: 6px 0; }
.lines span { padding: 0 10px; }
.expected { color: var(--green); }
.actual { color: var(--red); }
.lines .expected { background: var(--green-wash); }
.lines .actual, .culprit { background: var(--red-wash); }
.command { white-space: pre-wrap; overflow-wrap: anywhere; user-select: all; }

aside { display: grid; grid-template-columns: minmax(0, 1fr); gap: 14px; padding-top: 10px; }
section { padding: 14px; }
section summary { padding: 2px 0; overflow-wrap: anywhere; }
.rank { display: grid; grid-template-columns: minmax(0, 1fr) auto; gap: 2px 10px; align-items: baseline; width: 100%; padding: 4px 0; border: 0; background: none; font-size: 13px; text-align: left; }
.rank .name { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.rank:hover .name { color: var(--accent); }
.rank .track { grid-column: 1 / -1; height: 4px; }
.track { position: relative; border-radius: 2px; background: var(--well); overflow: hidden; }
.bar { display: block; min-width: 2px; height: 100%; background: var(--accent); }
#rates .bar { background: var(--red); }
.lane { display: grid; grid-template-columns: 20px 1fr; gap: 8px; margin-bottom: 3px; }
.run { position: absolute; top: 0; min-width: 2px; height: 100%; background: var(--accent); }
.run.wide { border-right: 1px solid var(--card); }
.run.failed { z-index: 1; min-width: 3px; background: var(--red); }
.run:hover { filter: brightness(1.25); }
.axis { display: flex; justify-content: space-between; margin-left: 28px; }

@media (max-width: 1000px) { #page { grid-template-columns: minmax(0, 1fr); } }
@media (max-width: 600px) {
  body { padding: 12px; }
  .test > summary { grid-template-columns: 16px minmax(0, 1fr) 60px; }
  .file { display: none; }
  .details { padding-left: 12px; }
}
`;
