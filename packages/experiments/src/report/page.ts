/** The report's one HTML page. It has no script, and loads nothing. */
import { counted, grouped } from '@blue-branch/graph';
import type { DrawnFigure } from './canvas.ts';
import { describeFit, growthFits } from './growth.ts';
import { extremesSection } from './histograms.ts';
import { escapeMarkup } from './markup.ts';
import type { Summary } from './summary.ts';
import { instanceList, runList, runsTable } from './tables.ts';

const STYLE = `
body { font: 16px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 58rem; margin: 0 auto; padding: 1rem 1rem 3rem; }
h1, h3, li { overflow-wrap: anywhere; }
h1 { line-height: 1.2; }
h2 { margin: 2.5rem 0 0.5rem; border-bottom: 1px solid #ccc; }
h3 { font-size: 1rem; margin: 1.5rem 0 0.25rem; }
h3 + p, ol, ul { margin: 0.25rem 0; }
ol, ul { padding-left: 2em; }
figure { display: inline-block; vertical-align: top; box-sizing: border-box; width: 50%; margin: 0; padding: 0.5rem 0.75rem 0.5rem 0; }
figure svg { display: block; width: 100%; height: auto; }
.note { font-size: 0.9rem; color: #444; }
.missing { padding: 0.5rem 0.75rem; border: 2px solid #c8500a; }
.wide { overflow-x: auto; }
table { border-collapse: collapse; font-size: 0.875rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.2em 0.6em; text-align: right; border-bottom: 1px solid #e2e2e2; }
th { vertical-align: bottom; line-height: 1.25; max-width: 6.5em; border-color: #777; }
td { white-space: nowrap; }
li code { display: block; margin: 0.2em 0 0.6em; padding: 0.4em 0.7em; background: #f3f4f6; font-size: 0.8rem; white-space: pre-wrap; user-select: all; }
code span { display: inline-block; }
@media screen and (max-width: 44rem) { figure { width: 100%; max-width: 28rem; padding-right: 0; } }
@media screen { wbr { display: none; } }
@page { margin: 16mm; }
@media print {
  html { font-size: 12px; }
  body { font-size: 1rem; padding: 0; }
  h2, h3, h2 + .note, h3 + .note { break-after: avoid; }
  section, figure, tr, li, .note { break-inside: avoid; }
  table { font-size: 0.75rem; }
  .wide { overflow: visible; }
}
`;

/** The lists of single runs, each from the shortlist of that name in every series. */
const LISTS = {
  hardest: [
    'Hardest instances',
    `The finished runs of each series with the most steps, and among equals the slowest. Each command repeats its run.
Files are named as in the batch spec, so give it in the spec’s folder. Results from outside a batch do not record their
input or options: add those, and put the input in place of FILE.`,
  ],
  cutOff: [
    'Runs that were cut off',
    `Largest n first. Any of these may be harder than every run above, and the steps at which they were cut do not rank
them. Each command stops after the same number of steps; raise <code>--max-steps</code> to go further.`,
  ],
  fallbacks: [
    'Instances that needed the fallback',
    'On these, the published algorithm ended without a second cycle. The command is that of the first at each size.',
  ],
} as const;

export function reportPage(summary: Summary, figures: DrawnFigure[], title: string): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${escapeMarkup(title)}</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${escapeMarkup(title)}</h1>
${[overview(summary), ...missingNotice(summary), ...figures.flatMap(figureSection), ...extremesSection(summary.histograms), ...runsSection(summary), ...listSections(summary)].join('\n')}
</body>
</html>
`;
}

function overview(summary: Summary): string {
  const { summaries } = summary.histograms;
  if (summary.runs === 0 && summaries > 0)
    return `<p>${counted(summaries, 'summary', 'summaries')} of counts.</p>`;
  if (summary.runs === 0) return '<p>There are no results to report: the files hold no records.</p>';
  const statuses = new Map<string, number>();
  for (const [, cell] of summary.series().flatMap((series) => series.cells())) {
    for (const [status, runs] of Object.entries(cell.statuses))
      statuses.set(status, (statuses.get(status) ?? 0) + runs);
  }
  const tally = [...statuses]
    .sort(([, first], [, second]) => second - first)
    .map(([status, runs]) => `${grouped(runs)} ${status}`);
  const repeats =
    summary.duplicates > 0 ? ` Left out: ${counted(summary.duplicates, 'repeated record')}.` : '';
  return `<p>${counted(summary.runs, 'run')} in ${summary.series().length} series: ${tally.join(', ')}.${repeats}</p>`;
}

function missingNotice({ runs, missing }: Summary): string[] {
  if (missing <= 0) return [];
  return [
    `<p class="missing"><strong>The batch is incomplete: ${grouped(missing)} of its ${counted(runs + missing, 'run')} ${missing === 1 ? 'is' : 'are'} missing.</strong>
Easy runs end first, so the figures below may understate the steps and the time.</p>`,
  ];
}

function figureSection({ figure, panels, omitted }: DrawnFigure): string[] {
  if (panels.length === 0) return [];
  const rest =
    omitted > 0 ? ` Not drawn: ${counted(omitted, 'more panel')}; report on fewer records to see them.` : '';
  return [
    `<h2>${figure.heading}</h2>\n<p class="note">${figure.caption}${rest}</p>`,
    `<div>${panels.map(({ svg }) => `<figure>${svg}</figure>`).join('')}</div>`,
  ];
}

function runsSection(summary: Summary): string[] {
  if (summary.runs === 0) return [];
  const fits = new Map(
    growthFits(summary).map((fit) => [
      fit.series.name,
      `<p class="note">Median steps: ${describeFit(fit)}.</p>`,
    ]),
  );
  return [
    '<h2>Runs</h2>',
    '<p class="note">Totals are exact sums over the finished runs. The sign ≥ marks a figure that runs which were cut off may exceed.</p>',
    ...summary.sweeps().map((sweep) => {
      const name = `${sweep.source}: ${sweep.question}`;
      return `<section><h3>${escapeMarkup(name)}</h3>${fits.get(name) ?? ''}${runsTable(sweep)}</section>`;
    }),
  ];
}

function listSections(summary: Summary): string[] {
  return (Object.keys(LISTS) as (keyof typeof LISTS)[]).flatMap((list) => {
    const [heading, note] = LISTS[list];
    const parts = summary
      .series()
      .filter((series) => series[list].offered > 0)
      .map((series) => {
        const { runs, offered } = series[list];
        const unlisted = list === 'hardest' ? 0 : offered - runs.length;
        const rest = unlisted > 0 ? `<p class="note">The records have ${grouped(unlisted)} more.</p>` : '';
        return `<h3>${escapeMarkup(series.name)}</h3>${(list === 'fallbacks' ? instanceList : runList)(runs)}${rest}`;
      });
    return parts.length > 0 ? [`<h2>${heading}</h2>\n<p class="note">${note}</p>`, ...parts] : [];
  });
}
