// Lends this browser's Bluetooth to the aed tool. The page only moves bytes: the tool decodes, back-fills and reconnects.

// TypeScript's DOM library has no Web Bluetooth, so these are the parts used here.
/**
 * @typedef {EventTarget & {
 *   uuid: string, value?: DataView, readValue(): Promise<DataView>, startNotifications(): Promise<unknown>,
 *   writeValueWithResponse(value: Uint8Array): Promise<void> }} Characteristic
 * @typedef {{ getCharacteristics(): Promise<Characteristic[]> }} Service
 * @typedef {{ connected: boolean, connect(): Promise<unknown>, disconnect(): void,
 *   getPrimaryServices(): Promise<Service[]> }} Server
 * @typedef {EventTarget & { id: string, name?: string, gatt: Server }} Device
 * @typedef {{ requestDevice(options: object): Promise<Device>, getAvailability(): Promise<boolean> }} Bluetooth
 */

/**
 * @typedef {{ operation: 'hello', services: string[] }} Hello The wearable's own service comes first.
 * @typedef {{ operation: 'connect' | 'disconnect' | 'read' | 'write' | 'subscribe', id: number, link: number,
 *   device: string, characteristic: string, value: string }} Request Values are base64.
 */

const RECONNECT_DELAY_MS = 2000;
const UNSUPPORTED = 'This browser has no Web Bluetooth here. Use Chrome or Edge, at localhost or over HTTPS.';

/** @returns {Bluetooth | undefined} */
function findBluetooth() {
  return /** @type {{ bluetooth?: Bluetooth }} */ (/** @type {unknown} */ (navigator)).bluetooth;
}

export function isSupported() {
  return findBluetooth() !== undefined;
}

/** @param {DataView} view */
function toBase64(view) {
  return btoa(String.fromCharCode(...new Uint8Array(view.buffer, view.byteOffset, view.byteLength)));
}

/** @param {string} text */
function fromBase64(text) {
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

/** One connection to one wearable. */
class Link {
  /** @type {Map<string, Characteristic>} */
  #characteristics = new Map();
  /** @type {Promise<unknown>} */
  #lastOperation = Promise.resolve();
  #listeners = new AbortController();
  #device;
  #report;

  /**
   * @param {Device} device
   * @param {(message: object) => void} report
   */
  constructor(device, report) {
    this.#device = device;
    this.#report = report;
  }

  get isConnected() {
    return this.#device.gatt.connected;
  }

  /**
   * Browsers refuse an operation while another is under way, so they take turns.
   * @param {Request} request
   */
  enqueue(request) {
    const result = this.#lastOperation.then(() => this.#perform(request));
    this.#lastOperation = result.catch(() => undefined);
    return result;
  }

  close() {
    this.#listeners.abort();
    this.#device.gatt.disconnect();
  }

  /**
   * @param {Request} request
   * @returns {Promise<string | void>}
   */
  async #perform(request) {
    if (request.operation === 'connect') {
      return this.#connect();
    }

    const characteristic = this.#characteristics.get(request.characteristic);
    if (!characteristic) {
      throw new Error(`The wearable has no characteristic ${request.characteristic}.`);
    }

    switch (request.operation) {
      case 'read':
        return toBase64(await characteristic.readValue());
      case 'write':
        return characteristic.writeValueWithResponse(fromBase64(request.value));
      default:
        return this.#subscribe(characteristic);
    }
  }

  async #connect() {
    await this.#device.gatt.connect();
    const { signal } = this.#listeners;
    this.#device.addEventListener('gattserverdisconnected', () => this.#report({ kind: 'closed' }), { signal });
    for (const service of await this.#device.gatt.getPrimaryServices()) {
      for (const characteristic of await service.getCharacteristics()) {
        this.#characteristics.set(characteristic.uuid, characteristic);
      }
    }
  }

  /** @param {Characteristic} characteristic */
  async #subscribe(characteristic) {
    const forward = () => {
      if (characteristic.value) {
        this.#report({ kind: 'notification', characteristic: characteristic.uuid, value: toBase64(characteristic.value) });
      }
    };
    characteristic.addEventListener('characteristicvaluechanged', forward, { signal: this.#listeners.signal });
    await characteristic.startNotifications();
  }
}

/** Joins the wearables that the user picks to the tool, and rejoins them when the tool restarts. */
export class BluetoothBridge {
  /** @type {Map<string, Device>} */
  #devices = new Map();
  /** @type {Map<number, Link>} */
  #links = new Map();
  /** @type {Promise<string[]> | undefined} */
  #services;
  /** @type {WebSocket | undefined} */
  #socket;
  #url;

  /** @param {string | URL} url The tool's WebSocket for Web Bluetooth. It is opened on first use. */
  constructor(url) {
    this.#url = url;
  }

  /**
   * Shows the browser's chooser, so it must be called from a click. Errors carry a message for the user.
   * @returns {Promise<string | null>} The wearable's name, or null if the chooser was cancelled.
   */
  async addWearable() {
    const bluetooth = findBluetooth();
    if (!bluetooth) {
      throw new Error(UNSUPPORTED);
    }

    if (!(await bluetooth.getAvailability())) {
      throw new Error('The browser finds no Bluetooth adapter. Switch Bluetooth on, and allow the browser to use it.');
    }

    const [wearableService, ...optionalServices] = await this.#open();
    try {
      const device = await bluetooth.requestDevice({ filters: [{ services: [wearableService] }], optionalServices });
      this.#devices.set(device.id, device);
      this.#announce(device);
      return device.name ?? device.id;
    } catch (error) {
      if (error instanceof DOMException && error.name === 'NotFoundError') {
        return null;
      }

      throw new Error('The browser blocked Bluetooth. Allow it for this page in the site settings.', { cause: error });
    }
  }

  #open() {
    this.#services ??= new Promise((resolve, reject) => {
      this.#socket = new WebSocket(this.#url);
      this.#socket.addEventListener('message', (event) => {
        /** @type {Hello | Request} */
        const message = JSON.parse(event.data);
        if (message.operation === 'hello') {
          this.#devices.forEach((device) => this.#announce(device));
          resolve(message.services);
        } else {
          void this.#answer(message);
        }
      });
      this.#socket.addEventListener('close', () => {
        reject(new Error('The console does not answer. Check that it is still running.'));
        this.#onSocketClosed();
      });
    });
    return this.#services;
  }

  #onSocketClosed() {
    this.#services = undefined;
    this.#links.forEach((link) => link.close());
    this.#links.clear();
    if (this.#devices.size > 0) {
      setTimeout(() => this.#open().catch(() => undefined), RECONNECT_DELAY_MS);
    }
  }

  /** @param {Request} request */
  async #answer(request) {
    const device = this.#devices.get(request.device);
    if (request.operation === 'connect' && device) {
      this.#links.set(request.link, new Link(device, (message) => this.#send({ link: request.link, ...message })));
    }

    const link = this.#links.get(request.link);
    if (request.operation === 'disconnect' || !link) {
      link?.close();
      this.#links.delete(request.link);
      this.#send({ kind: 'lost', id: request.id });
      return;
    }

    try {
      this.#send({ kind: 'done', id: request.id, value: await link.enqueue(request) });
    } catch (error) {
      this.#send({ kind: link.isConnected ? 'refused' : 'lost', id: request.id, text: String(error) });
    }
  }

  /** @param {Device} device */
  #announce(device) {
    this.#send({ kind: 'chosen', device: device.id, text: device.name });
  }

  /** @param {object} message */
  #send(message) {
    if (this.#socket?.readyState === WebSocket.OPEN) {
      this.#socket.send(JSON.stringify(message));
    }
  }
}
