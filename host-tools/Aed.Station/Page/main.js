// Starts the page: follows the feed, and redraws the views from it.

import { needsToken, signIn } from './core/access.js';
import { get } from './core/api.js';
import { part } from './core/dom.js';
import { Feed } from './core/feed.js';
import { compose } from './core/scene.js';
import { setUpAlerts } from './views/alerts.js';
import { setUpBuilding } from './views/building.js';
import { setUpChart } from './views/chart.js';
import { setUpEvacuation } from './views/evacuation.js';
import { setUpHeader } from './views/header.js';
import { setUpJournal } from './views/journal.js';
import { setUpLab } from './views/lab.js';
import { setUpPlan } from './views/plan.js';
import { Playback } from './views/playback.js';
import { setUpResponder } from './views/responder.js';
import { setUpSound } from './views/sound.js';
import { setUpWearers } from './views/wearers.js';

/** Figures that change faster than this cannot be read. Alerts are drawn at once. */
const REDRAW_MS = 250;
const RETRY_MS = 2000;

connect();

/** Tries again in place: reloading while the console is down would leave the browser's error page, which never does. */
function connect() {
  signIn().then(start, () => {
    part('offline').hidden = false;
    setTimeout(connect, RETRY_MS);
  });
}

/** @param {Station} station */
function start(station) {
  const feed = new Feed(onFeedChange, () => reloadIfChanged(station));
  const liveScene = () => compose(station, feed.wearers.values(), feed.board, feed.nowMs, false);
  const playback = new Playback(liveScene);
  const [showHeader, sound] = [setUpHeader(station), setUpSound(station)];
  const liveViews = [setUpAlerts(station), setUpEvacuation(station), setUpResponder(station)];
  const views = [
    setUpWearers(station),
    setUpBuilding(),
    setUpJournal(),
    setUpPlan(station),
    setUpChart(),
    ...(station.profile === 'lab' ? [setUpLab()] : []),
  ];
  let drawnAtMs = 0;
  keepScreenOn();
  document.addEventListener('visibilitychange', keepScreenOn);
  document.addEventListener('redraw', () => queueMicrotask(draw));
  setInterval(draw, REDRAW_MS);

  /**
   * A browser slows a hidden page's timers, but not its messages, so these keep the alarm sounding.
   * @param {boolean} isUrgent
   */
  function onFeedChange(isUrgent) {
    if (isUrgent || performance.now() - drawnAtMs > 2 * REDRAW_MS) {
      draw();
    }
  }

  function draw() {
    if (feed.isStarting) {
      return;
    }

    const live = liveScene();
    const past = playback.advance();
    showHeader(live, feed, past !== null);
    sound(live, feed.isConnected);
    liveViews.forEach((show) => show(live));
    if (!document.hidden) {
      const scene = past?.board ? compose(station, past.wearers, past.board, Date.parse(past.now), true) : live;
      views.forEach((show) => show(scene));
    }
    drawnAtMs = performance.now();
  }
}

/** A tablet that sleeps sounds no alarm. Browsers grant this over HTTPS and on localhost, to a page that is showing. */
function keepScreenOn() {
  navigator.wakeLock?.request().catch(() => undefined);
}

/**
 * A console may come back with another profile, site, version or token.
 * @param {Station} station
 */
function reloadIfChanged(station) {
  get('station').then(
    (current) => JSON.stringify(current) !== JSON.stringify(station) && location.reload(),
    (problem) => needsToken(problem) && location.reload(),
  );
}
