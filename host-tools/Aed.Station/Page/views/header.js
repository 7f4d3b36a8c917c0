// The page's frame: where this is, whether it is live, and trouble with the console itself.

import { part, setText } from '../core/dom.js';
import { handler, tell } from '../core/prompts.js';
import { clock, duration } from '../core/words.js';

const PROFILE_NAMES = { fire: 'Fire command', care: 'Care', lab: 'Lab' };
const BLUETOOTH_SCRIPT = '../web-bluetooth.js';

/** @param {Station} station */
export function setUpHeader(station) {
  document.body.dataset.profile = station.profile;
  part('simulation').hidden = !station.is_simulated;
  if (station.uses_browser_bluetooth) {
    offerBluetooth().catch((/** @type {Error} */ problem) => tell(problem.message));
  }

  /**
   * @param {Scene} live
   * @param {import('../core/feed.js').Feed} feed
   * @param {boolean} isPast
   */
  return (live, feed, isPast) => {
    const siteName = live.site?.name ?? 'AED console';
    setText(part('site-name'), siteName);
    setText(part('site-detail'), [PROFILE_NAMES[station.profile], live.site?.address].filter(Boolean).join(' · '));
    setText(part('credit'), live.site?.attribution ?? '');
    setText(part('connection'), feed.isConnected && !isPast ? `Live ${clock(live.nowMs)}` : 'Not live');
    setText(
      part('offline-detail'),
      `Nothing here has been updated for ${duration(feed.silenceMs / 1000)}, and new alarms cannot show. Trying again.`,
    );
    part('offline').hidden = feed.isConnected;
    document.body.classList.toggle('is-offline', !feed.isConnected);
    setText(part('log-problem'), live.board.log_problem ?? '');
    part('log-problem').hidden = live.board.log_problem === null;

    const unanswered = live.board.alerts.find((alert) => !alert.acknowledged_at);
    const headline = feed.isConnected ? unanswered?.title : 'Not live';
    document.title = [headline && `(!) ${headline}`, station.is_simulated && 'Simulation', siteName].filter(Boolean).join(' · ');
  };
}

async function offerBluetooth() {
  /** @type {typeof import('../../../Aed.Bluetooth/Browser/web-bluetooth.js')} */
  const { BluetoothBridge } = await import(BLUETOOTH_SCRIPT);
  const bridge = new BluetoothBridge(new URL('api/bluetooth', location.href.replace(/^http/, 'ws')).href);
  part('add-wearable').hidden = false;
  part('no-wearers').textContent =
    'Press Add wearable, and choose one. Keep this page open: its Bluetooth is the console’s radio.';
  part('add-wearable').onclick = handler(async () => {
    const name = await bridge.addWearable();
    if (name) {
      tell(`Connecting to ${name}.`);
    }
  });
}
