// Sounds unanswered alerts: loudly for fire command, and softly in a care home until they escalate.

import { part, setText } from '../core/dom.js';

/** @typedef {{ notesHz: number[], noteS: number, volume: number, repeatS: number }} Call */

/** @type {Record<string, Call>} */
const CALLS = {
  alarm: { notesHz: [1320, 990, 1320, 990], noteS: 0.15, volume: 0.8, repeatS: 1 },
  notice: { notesHz: [880], noteS: 0.3, volume: 0.4, repeatS: 4 },
  chime: { notesHz: [660, 523], noteS: 0.5, volume: 0.12, repeatS: 20 },
  insistent: { notesHz: [784, 660, 784], noteS: 0.3, volume: 0.5, repeatS: 3 },
  cutOff: { notesHz: [330, 262], noteS: 0.4, volume: 0.3, repeatS: 8 },
};

/** @param {Station} station */
export function setUpSound(station) {
  /** @type {AudioContext | undefined} */
  let audio;
  let isMuted = false;
  /** @type {{ call?: Call, atS: number }} */
  let last = { atS: 0 };
  const isOn = () => !isMuted && audio?.state === 'running';

  // Browsers allow sound only after a touch or a key, so the first one anywhere turns it on.
  document.addEventListener('click', wake);
  document.addEventListener('keydown', (event) => event.target !== part('sound') && wake());
  part('sound').onclick = () => (isMuted = isOn());

  function wake() {
    audio ??= new AudioContext();
    void audio.resume();
  }

  /**
   * @param {Scene} live
   * @param {boolean} isConnected
   */
  return (live, isConnected) => {
    setText(part('sound'), isOn() ? 'Sound on' : 'Sound off');
    part('sound').classList.toggle('wanting', !isOn() && station.profile !== 'lab');
    part('silence').hidden = isOn() || isMuted || station.profile === 'lab';
    const call = chooseCall(station, live.board.alerts) ?? (isConnected || station.profile === 'lab' ? undefined : CALLS.cutOff);
    if (!call) {
      last = { atS: 0 };
    } else if (audio && isOn() && (call !== last.call || audio.currentTime - last.atS >= call.repeatS)) {
      last = { call, atS: audio.currentTime };
      play(audio, call);
    }
  };
}

/**
 * @param {Station} station
 * @param {Alert[]} alerts
 */
function chooseCall(station, alerts) {
  const unanswered = alerts.filter((alert) => !alert.acknowledged_at);
  if (unanswered.length === 0) {
    return undefined;
  }
  const hasEscalated = unanswered.some((alert) => alert.escalated_at);
  if (station.profile !== 'fire') {
    return hasEscalated ? CALLS.insistent : CALLS.chime;
  }
  return hasEscalated || unanswered.some((alert) => alert.is_alarm) ? CALLS.alarm : CALLS.notice;
}

/**
 * @param {AudioContext} audio
 * @param {Call} call
 */
function play(audio, { notesHz, noteS, volume }) {
  notesHz.forEach((frequency, index) => {
    const startS = audio.currentTime + index * noteS;
    const tone = new OscillatorNode(audio, { frequency, type: 'triangle' });
    const fade = new GainNode(audio);
    fade.gain.setValueAtTime(volume, startS).linearRampToValueAtTime(0, startS + noteS);
    tone.connect(fade).connect(audio.destination);
    tone.start(startS);
    tone.stop(startS + noteS);
  });
}
