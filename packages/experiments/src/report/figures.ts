import type { Figure } from './canvas.ts';
import { growthFigure, timeFigure } from './growth-figures.ts';
import { histogramFigure } from './histograms.ts';
import { cactusFigure, fallbackFigure } from './method-figures.ts';

/** The report's figures, in the order in which it shows them. */
export const FIGURES: readonly Figure[] = [
  growthFigure,
  timeFigure,
  cactusFigure,
  fallbackFigure,
  histogramFigure,
];
