// Height against time. It is drawn from the log, so back-filled readings close their own gaps.

import { isoTime, latestAnswer } from '../core/api.js';
import { byId, svg } from '../core/dom.js';
import { extent, mark, MARK_RADIUS_PX, multiplesBetween, pathThrough, roundSize, scale, watchSize } from '../core/plot.js';
import { clock, stateClasses } from '../core/words.js';

const LINES_DRAWN = 6;
const REFRESHES_PER_SPAN = 120;
const LEAST_SPAN_M = 6;
const MARGIN_PX = { left: 52, right: 44, top: 16, bottom: 26 };

/** @typedef {{ person: Person, points: HeightPoint[] }} Line */
/** @typedef {(value: number) => number} Scale */

export function setUpChart() {
  const chart = byId('chart', SVGSVGElement);
  const size = watchSize(chart);
  const spanChoice = byId('chart-span', HTMLSelectElement);
  const history = latestAnswer(/** @type {HeightSeries[]} */ ([]));

  return (/** @type {Scene} */ scene) => {
    const spanMs = Number(spanChoice.value) * 60_000;
    const fromMs = scene.nowMs - spanMs;
    const people = scene.people.filter((person, index) => index < LINES_DRAWN || person.isSelected);
    const wearers = people.map((person) => `wearer=${encodeURIComponent(person.id)}&`).join('');
    const version = `${wearers} ${spanMs} ${Math.floor((scene.nowMs * REFRESHES_PER_SPAN) / spanMs)}`;
    const logged = history(
      `log/heights?${wearers}from=${isoTime(Math.floor(fromMs))}&to=${isoTime(Math.floor(scene.nowMs))}`,
      version,
    );

    const lines = people.map((person) => lineOf(person, logged, fromMs));
    const { width, height } = size;
    const [lowM, highM] = extent([0, ...lines.flatMap((line) => line.points.map((point) => point.height_m))], LEAST_SPAN_M);
    const x = scale(fromMs, scene.nowMs, MARGIN_PX.left, width - MARGIN_PX.right);
    const y = scale(lowM - 1, highM + 1, height - MARGIN_PX.bottom, MARGIN_PX.top);
    const longestGapMs = Math.max(3000, (2.5 * spanMs) / REFRESHES_PER_SPAN);
    chart.replaceChildren(
      ...drawHeightAxis(lowM - 1, highM + 1, y, width),
      ...drawTimeAxis(fromMs, scene.nowMs, x, width, height),
      ...lines
        .toSorted((a, b) => Number(a.person.isSelected) - Number(b.person.isSelected))
        .flatMap((line) => drawLine(line, x, y, longestGapMs)),
      ...drawMarks(people, y, width, height),
    );
  };
}

/**
 * @param {Person} person
 * @param {HeightSeries[]} logged
 * @param {number} fromMs
 * @returns {Line}
 */
function lineOf(person, logged, fromMs) {
  const newest = { unix_ms: Date.parse(person.measured_at), height_m: person.height_m, sigma_m: person.sigma_m };
  const earlier =
    logged.find((series) => series.wearer_id === person.id)?.points.filter((point) => point.unix_ms < newest.unix_ms) ?? [];
  return { person, points: [...earlier, newest].filter((point) => point.unix_ms >= fromMs) };
}

/**
 * Leaves a gap wherever there were no readings. The selected wearer gets a band of one standard deviation.
 * @param {Line} line
 * @param {Scale} x
 * @param {Scale} y
 * @param {number} longestGapMs
 */
function drawLine({ person, points }, x, y, longestGapMs) {
  /** @type {HeightPoint[][]} */
  const runs = [];
  points.forEach((point, index) => {
    if (index === 0 || point.unix_ms - points[index - 1].unix_ms > longestGapMs) {
      runs.push([]);
    }
    runs[runs.length - 1].push(point);
  });

  /** @type {(run: HeightPoint[], sigmas: number) => number[][]} */
  const trace = (run, sigmas) => run.map((point) => [x(point.unix_ms), y(point.height_m + sigmas * point.sigma_m)]);
  const line = svg('path', { class: `trace ${stateClasses(person)}`, d: runs.map((run) => pathThrough(trace(run, 0))).join('') });
  if (!person.isSelected) {
    return [line];
  }
  return [
    svg('path', { class: 'band', d: runs.map((run) => pathThrough([...trace(run, 1), ...trace(run, -1).reverse()])).join('') }),
    line,
  ];
}

/**
 * Numbers each line at its end, moving the marks apart where they would overlap.
 * @param {Person[]} people
 * @param {Scale} y
 * @param {number} width
 * @param {number} height
 */
function drawMarks(people, y, width, height) {
  const pitch = 2 * MARK_RADIUS_PX + 1;
  const markX = width - MARK_RADIUS_PX - 3;
  let highestY = MARK_RADIUS_PX + 2;
  return people
    .toSorted((a, b) => b.height_m - a.height_m)
    .flatMap((person, index) => {
      const lowestY = height - MARK_RADIUS_PX - 2 - (people.length - 1 - index) * pitch;
      const markY = Math.min(Math.max(y(person.height_m), highestY), lowestY);
      highestY = markY + pitch;
      const leader = pathThrough([
        [width - MARGIN_PX.right, y(person.height_m)],
        [markX - MARK_RADIUS_PX, markY],
      ]);
      return [svg('path', { class: 'leader', d: leader }), mark(person, markX, markY)];
    });
}

/**
 * @param {number} lowM
 * @param {number} highM
 * @param {Scale} y
 * @param {number} width
 */
function drawHeightAxis(lowM, highM, y, width) {
  return multiplesBetween(lowM, highM, roundSize((highM - lowM) / 6)).flatMap((heightM) => [
    svg('line', { class: 'rule', x1: MARGIN_PX.left, x2: width - MARGIN_PX.right, y1: y(heightM), y2: y(heightM) }),
    svg('text', { class: 'tick end', x: MARGIN_PX.left - 6, y: y(heightM) }, `${heightM} m`.replace('-', '−')),
  ]);
}

/**
 * @param {number} fromMs
 * @param {number} toMs
 * @param {Scale} x
 * @param {number} width
 * @param {number} height
 */
function drawTimeAxis(fromMs, toMs, x, width, height) {
  const tickCount = width > 520 ? 4 : 2;
  return multiplesBetween(fromMs, toMs, (toMs - fromMs) / tickCount).flatMap((timeMs) => [
    svg('line', { class: 'rule', x1: x(timeMs), x2: x(timeMs), y1: MARGIN_PX.top, y2: height - MARGIN_PX.bottom }),
    svg(
      'text',
      { class: 'tick', x: Math.min(x(timeMs), width - 1.5 * MARGIN_PX.right), y: height - MARGIN_PX.bottom / 2 },
      clock(timeMs),
    ),
  ]);
}
