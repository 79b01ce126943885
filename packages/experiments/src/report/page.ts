/** The report's one HTML page. It has no script, and loads nothing. */
import { describeFit, growthFits } from './growth.ts';
import { escapeMarkup } from './markup.ts';
import type { Summary } from './summary.ts';
import { hardestList, runsTable } from './tables.ts';

/** Each figure as SVG, if the records give it something to show. */
export type Figures = Record<'growth' | 'cactus' | 'fallback', string | undefined>;

const STYLE = `
body { font: 16px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 56rem; margin: 0 auto; padding: 1rem 1rem 3rem; }
h1, h3, li { overflow-wrap: anywhere; }
h1 { line-height: 1.2; }
h2 { margin-top: 2.5rem; border-bottom: 1px solid #ccc; }
h3 { font-size: 1rem; margin: 1.5rem 0 0.25rem; }
h3 + p, ol { margin: 0.25rem 0; }
figure { margin: 0; }
figure svg { display: block; width: 100%; max-width: 44rem; height: auto; }
figcaption, .note { font-size: 0.9rem; color: #444; }
.wide { overflow-x: auto; }
table { border-collapse: collapse; font-size: 0.875rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.2rem 0.6rem; text-align: right; border-bottom: 1px solid #e2e2e2; }
th { vertical-align: bottom; line-height: 1.25; max-width: 6rem; border-color: #777; }
td { white-space: nowrap; }
li code { display: block; margin: 0.2rem 0 0.6rem; padding: 0.4rem 0.6rem; background: #f3f4f6; font-size: 0.8rem; white-space: pre-wrap; user-select: all; }
@media print { figure, tr, li { break-inside: avoid; } .wide { overflow: visible; } }
`;

const CAPTIONS: Record<keyof Figures, [heading: string, caption: string]> = {
  growth: [
    'Growth',
    `Steps are branchings plus rotations; for a run over all starts, those of the worst start. Symbols are medians,
and bars join the quartiles; series are set slightly apart sideways.
Runs that timed out or were cancelled are right-censored: quantiles are Kaplan–Meier
estimates, and one that too few runs finished to place is shown as a lower bound. Failed and invalid runs are left out.
Each line is a least-squares fit of the logarithm of the median against n, over the larger half of the sizes (at least
four, where there are four), leaving out medians that are censored or zero. The interval is Student’s t on the
residuals, so it shows scatter about the line, not how the growth goes on beyond these sizes. Where a power of n fits
clearly better, or steps hardly grow, the fit is against log n and gives a degree in place of a base.`,
  ],
  cactus: [
    'Methods',
    `The runs of each method, from quickest to slowest, over all families and files: lower and further right is better.
A run that did not finish is never counted as solved. Times are search time summed over threads, to within 1%.`,
  ],
  fallback: [
    'Fallback rate',
    `The share of runs in which the published algorithm ended without a second cycle, so that the complete search
took over. Runs that were cut off before this was known are left out.`,
  ],
};

export function reportPage(summary: Summary, figures: Figures, title: string): string {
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
${[overview(summary), ...figureSections(figures), ...runsSection(summary), ...hardestSection(summary)].join('\n')}
</body>
</html>
`;
}

function overview(summary: Summary): string {
  if (summary.runs === 0) return '<p>There are no results to report: the files hold no records.</p>';
  const statuses = new Map<string, number>();
  for (const [, cell] of summary.series().flatMap((series) => series.cells())) {
    for (const [status, runs] of Object.entries(cell.statuses))
      statuses.set(status, (statuses.get(status) ?? 0) + runs);
  }
  const tally = [...statuses]
    .sort(([, first], [, second]) => second - first)
    .map(([status, runs]) => `${runs.toLocaleString('en')} ${status}`);
  const repeats =
    summary.duplicates > 0 ? ` Left out: ${counted(summary.duplicates, 'repeated record')}.` : '';
  return `<p>${counted(summary.runs, 'run')} in ${summary.series().length} series: ${tally.join(', ')}.${repeats}</p>`;
}

function figureSections(figures: Figures): string[] {
  return Object.entries(CAPTIONS).flatMap(([name, [heading, caption]]) => {
    const svg = figures[name as keyof Figures];
    return svg ? [`<h2>${heading}</h2>\n<figure>${svg}<figcaption>${caption}</figcaption></figure>`] : [];
  });
}

function runsSection(summary: Summary): string[] {
  if (summary.runs === 0) return [];
  const fits = new Map(
    growthFits(summary).map((fit) => [fit.series, `<p class="note">Growth: ${describeFit(fit)}.</p>`]),
  );
  return [
    '<h2>Runs</h2>',
    '<p class="note">Totals are exact sums over the finished runs. The sign ≥ marks a censored figure.</p>',
    ...summary
      .series()
      .map((series) => `<h3>${escapeMarkup(series.name)}</h3>${fits.get(series) ?? ''}${runsTable(series)}`),
  ];
}

function hardestSection(summary: Summary): string[] {
  const searched = summary.series().filter((series) => series.hardest.length > 0);
  if (searched.length === 0) return [];
  return [
    '<h2>Hardest instances</h2>',
    `<p class="note">The runs of each series with the most steps, and the command that repeats each. Files are named as
in the batch spec, so run it in the spec’s folder. Results from outside a batch do not record their input or options:
add those, and put the input in place of FILE.</p>`,
    ...searched.map((series) => `<h3>${escapeMarkup(series.name)}</h3>${hardestList(series.hardest)}`),
  ];
}

function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}
