// What the drawings share: scales, ticks, paths and the numbered mark that stands for a wearer.

import { svg } from './dom.js';
import { badgeOf, stateClasses } from './words.js';

export const MARK_RADIUS_PX = 14;
const MARK_TEXT_PX = 22;

/**
 * An element's size, kept up to date. Asking for it while drawing would make the browser lay the page out twice.
 * @param {Element} element
 */
export function watchSize(element) {
  const size = { width: 0, height: 0 };
  new ResizeObserver(([{ contentRect }]) =>
    Object.assign(size, { width: contentRect.width, height: contentRect.height }),
  ).observe(element);
  return size;
}

/**
 * @param {number} fromLow
 * @param {number} fromHigh
 * @param {number} toLow
 * @param {number} toHigh
 * @returns {(value: number) => number}
 */
export const scale = (fromLow, fromHigh, toLow, toHigh) => (value) =>
  toLow + ((value - fromLow) / (fromHigh - fromLow)) * (toHigh - toLow);

/**
 * The range of some values, widened about its middle so that noise does not fill a plot.
 * @param {number[]} values
 * @param {number} leastSpan
 */
export function extent(values, leastSpan) {
  const low = values.reduce((least, value) => Math.min(least, value), Infinity);
  const high = values.reduce((most, value) => Math.max(most, value), -Infinity);
  const padding = Math.max(0, leastSpan - (high - low)) / 2;
  return values.length > 0 ? [low - padding, high + padding] : [0, leastSpan];
}

/**
 * The least of 1, 2 or 5 times a power of ten that is at least this large.
 * @param {number} size
 */
export function roundSize(size) {
  const power = 10 ** Math.floor(Math.log10(size));
  return power * ([1, 2, 5].find((factor) => factor * power >= size) ?? 10);
}

/**
 * @param {number} low
 * @param {number} high
 * @param {number} step
 */
export function multiplesBetween(low, high, step) {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => (first + index) * step);
}

/** @param {number[][]} points */
export const pathThrough = (points) =>
  points.map(([x, y], index) => `${index === 0 ? 'M' : 'L'}${x.toFixed(2)} ${y.toFixed(2)}`).join('');

/**
 * @param {Person} person
 * @param {number} x
 * @param {number} y
 */
export function mark(person, x, y) {
  /** @type {Record<string, string | number>} */
  const squeeze = person.number < 10 ? {} : { textLength: MARK_TEXT_PX, lengthAdjust: 'spacingAndGlyphs' };
  return svg(
    'g',
    { class: `mark ${stateClasses(person)}` },
    svg('circle', { cx: x, cy: y, r: MARK_RADIUS_PX }),
    svg('text', { x, y, ...squeeze }, badgeOf(person)),
  );
}
