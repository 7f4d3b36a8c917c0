// Follows the console's live feed, and knows when it has been lost.

/** The console sends at least once a second. */
const LOST_AFTER_MS = 3500;
const RECONNECT_MS = 2000;

export class Feed {
  /** @type {Map<string, Wearer>} */
  wearers = new Map();
  /** @type {Board} */
  board = { alerts: [], evacuation_ordered_at: null, log_problem: null };

  /** @type {EventSource | undefined} */
  #source;
  #openedAtMs = 0;
  #sentAtMs = Date.now();
  #arrivedAtMs = performance.now();
  /** How far this device's clock is ahead of the console's, by the quickest message so far. */
  #clockLeadMs = 0;
  #isBroken = false;
  #hasHeard = false;

  /**
   * @param {(isUrgent: boolean) => void} onChange
   * @param {() => void} onReconnect
   */
  constructor(onChange, onReconnect) {
    this.#open(onChange);
    setInterval(() => {
      if (!this.isConnected && performance.now() - this.#openedAtMs > (this.#isBroken ? RECONNECT_MS : LOST_AFTER_MS)) {
        this.#open(onChange);
        onReconnect();
      }
    }, RECONNECT_MS / 4);
  }

  /**
   * The console's time. It runs on without the feed, so readings go on ageing. The date counts time asleep,
   * and the steady timer cannot be set back.
   */
  get nowMs() {
    return Math.max(Date.now() - this.#clockLeadMs, this.#sentAtMs + Math.floor(performance.now() - this.#arrivedAtMs));
  }

  /** Goes by when the last message was sent, so a backlog that arrives after a tablet wakes does not pass for live. */
  get silenceMs() {
    return this.nowMs - this.#sentAtMs;
  }

  /** The first message has not come, and is not yet overdue. */
  get isStarting() {
    return !this.#hasHeard && this.isConnected;
  }

  get isConnected() {
    return !this.#isBroken && this.silenceMs < LOST_AFTER_MS;
  }

  /** @param {(isUrgent: boolean) => void} onChange */
  #open(onChange) {
    this.#source?.close();
    this.#openedAtMs = performance.now();
    const source = (this.#source = new EventSource('api/live'));
    let quickestLeadMs = Infinity;
    source.onmessage = (message) => {
      /** @type {Snapshot} */
      const snapshot = JSON.parse(message.data);
      this.#sentAtMs = Date.parse(snapshot.now);
      this.#arrivedAtMs = performance.now();
      this.#clockLeadMs = quickestLeadMs = Math.min(quickestLeadMs, Date.now() - this.#sentAtMs);
      this.#isBroken = false;
      this.#hasHeard = true;
      this.#take(snapshot);
      onChange(snapshot.board !== null);
    };
    source.onerror = () => {
      source.close();
      this.#isBroken = true;
      onChange(true);
    };
  }

  /** @param {Snapshot} snapshot */
  #take(snapshot) {
    if (snapshot.is_complete) {
      this.wearers.clear();
    }
    for (const wearer of snapshot.wearers) {
      this.wearers.set(wearer.id, wearer);
    }
    this.board = snapshot.board ?? this.board;
  }
}
