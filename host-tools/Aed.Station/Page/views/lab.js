// The lab's panel for the selected wearer: raw plots with gait phases, counters and recordings.

import { latestAnswer, send, wearerPath } from '../core/api.js';
import { byId, html, part, rebuild, setText, svg } from '../core/dom.js';
import { extent, pathThrough, scale, watchSize } from '../core/plot.js';
import { handler } from '../core/prompts.js';
import { duration, moment } from '../core/words.js';

const SPAN_S = 5;
const REFRESH_MS = 250;
const RECORDINGS_LISTED = 5;
const AXIS_PX = 58;

/** @typedef {{ title: string, leastSpan: number, read: (sample: RawSample) => number[] | null }} Sensor */

/** @type {Sensor[]} */
const SENSORS = [
  { title: 'Acceleration, m/s²', leastSpan: 4, read: (sample) => sample.acceleration_mps2 },
  { title: 'Angular rate, rad/s', leastSpan: 2, read: (sample) => sample.angular_rate_radps },
  { title: 'Magnetic field, µT', leastSpan: 10, read: (sample) => sample.magnetic_field_ut },
  { title: 'Pressure, Pa', leastSpan: 20, read: (sample) => (sample.pressure_pa === null ? null : [sample.pressure_pa]) },
];

export function setUpLab() {
  const plots = SENSORS.map(({ title }) => svg('svg', { class: 'drawing', role: 'img', 'aria-label': title }));
  const sizes = plots.map(watchSize);
  const key = html(
    'p',
    'key',
    ...['x', 'y', 'z'].map((axis, index) => html('span', `axis-${index}`, axis)),
    html('span', 'stance', 'Stance (shaded), swing (clear). Last 5 s.'),
  );
  part('raw-plots').append(
    ...SENSORS.map(({ title }, index) => html('figure', '', html('figcaption', '', title), plots[index])),
    key,
  );
  const recordings = latestAnswer(/** @type {RawRecording[]} */ ([]));
  let rawOf = { id: '', samples: latestAnswer(/** @type {RawSample[]} */ ([])) };

  return (/** @type {Scene} */ scene) => {
    const person = scene.isPast ? undefined : scene.selected;
    part('lab').hidden = !person;
    if (!person) {
      return;
    }

    if (rawOf.id !== person.id) {
      rawOf = { id: person.id, samples: latestAnswer(/** @type {RawSample[]} */ ([])) };
    }
    const isStreaming = person.is_recording && person.signal === 'live';
    const samples = isStreaming ? rawOf.samples(`${wearerPath(person.id)}/raw`, Math.floor(scene.nowMs / REFRESH_MS)) : [];
    part('raw-plots').hidden = samples.length === 0;
    part('raw-idle').hidden = samples.length > 0;
    setText(
      part('raw-idle'),
      person.is_recording
        ? 'Waiting for raw samples.'
        : 'Start recording to plot this wearable’s sensors. That zeroes its height, so that a replay gives the same heights.',
    );
    SENSORS.forEach((sensor, index) => plots[index].replaceChildren(...drawPlot(sensor, samples, sizes[index])));
    showControls(person);
    rebuild(part('counters'), countersOf(person), (counters) =>
      counters.map(([name, value]) => html('div', '', html('dt', '', name), html('dd', '', value))),
    );
    const own = recordings('log/recordings', scene.board).filter((recording) => recording.wearer_id === person.id);
    rebuild(part('recordings'), own.slice(0, RECORDINGS_LISTED), (listed) => listed.map(drawRecording));
  };
}

/** @param {Person} person */
function showControls(person) {
  const record = byId('record', HTMLButtonElement);
  setText(part('lab-title'), `Raw sensors: ${person.name}`);
  setText(record, person.is_recording ? 'Stop recording' : 'Start recording');
  record.onclick = handler(() => send('PUT', `${wearerPath(person.id)}/recording`, { is_on: !person.is_recording }));
  part('zero').onclick = handler(() => send('POST', `${wearerPath(person.id)}/zero`));
}

/** @param {Person} person */
function countersOf({ counters, steps, conditions }) {
  /** @type {(value: number | null | undefined, unit?: string) => string} */
  const show = (value, unit = '') => (value === null || value === undefined ? '–' : `${value}${unit}`.replace('-', '−'));
  return [
    ['Steps', show(steps)],
    ['Processor load', show(counters?.load_percent, '%')],
    ['Lost readings', show(counters?.lost_readings)],
    ['To back-fill', show(counters?.pending_readings)],
    ['Lost samples', show(counters?.lost_raw_samples)],
    ['Link drops', show(counters?.link_drops)],
    ['FIFO overruns', show(counters?.fifo_overruns)],
    ['Bus errors', show(counters?.bus_errors)],
    ['Signal', show(counters?.rssi_dbm, ' dBm')],
    ['Flags', conditions.join(', ').replaceAll('_', ' ') || 'none'],
  ];
}

/** @param {RawRecording} recording */
function drawRecording({ wearer_id: wearer, started_at: from, stopped_at: to }) {
  const link = html(
    'a',
    '',
    `Recording from ${moment(from)}, ${to ? duration((Date.parse(to) - Date.parse(from)) / 1000) : 'so far'} (CSV)`,
  );
  link.href = `api/log/export/raw?${new URLSearchParams({ wearer, from, ...(to ? { to } : {}) })}`;
  return html('li', '', link);
}

/**
 * @param {Sensor} sensor
 * @param {RawSample[]} recent
 * @param {{ width: number, height: number }} size
 */
function drawPlot({ read, leastSpan }, recent, { width, height }) {
  const endS = recent.at(-1)?.uptime_s ?? 0;
  const samples = recent.filter((sample) => sample.uptime_s >= endS - SPAN_S);
  const readings = samples.flatMap((sample) => {
    const axes = read(sample);
    return axes ? [{ timeS: sample.uptime_s, axes }] : [];
  });
  if (readings.length === 0) {
    return [svg('text', { class: 'tick', x: width / 2, y: height / 2 }, 'No readings')];
  }

  const [low, high] = extent(
    readings.flatMap(({ axes }) => axes),
    leastSpan,
  );
  const x = scale(endS - SPAN_S, endS, AXIS_PX, width);
  const y = scale(low, high, height - 8, 8);
  const edges = samples.map((sample) => Math.round(x(sample.uptime_s)));
  const stance = samples
    .slice(1)
    .map((sample, index) => (sample.is_in_stance ? `M${edges[index]} 0H${edges[index + 1]}V${height}H${edges[index]}z` : ''));
  return [
    svg('path', { class: 'stance', d: stance.join('') }),
    ...[low, high].map((value) =>
      svg('text', { class: 'tick end', x: AXIS_PX - 6, y: y(value) }, value.toFixed(leastSpan < 10 ? 1 : 0).replace('-', '−')),
    ),
    ...readings[0].axes.map((_, axis) =>
      svg('path', { class: `axis axis-${axis}`, d: pathThrough(readings.map(({ timeS, axes }) => [x(timeS), y(axes[axis])])) }),
    ),
  ];
}
