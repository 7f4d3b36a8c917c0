// Stands in for the console's page under Node: runs web-bluetooth.js against a fake navigator.bluetooth.
// The fake's wearable is the test's simulated one, reached by lines of JSON on standard input and output.
import { createInterface } from 'node:readline';
import process from 'node:process';
import { Buffer } from 'node:buffer';

const [scriptUrl, socketUrl, choice] = process.argv.slice(2);
const characteristics = new Map();
let underWay;

function tell(message) {
  process.stdout.write(`${JSON.stringify(message)}\n`);
}

function ask(request) {
  if (underWay) {
    return Promise.reject(new DOMException('GATT operation already in progress.', 'NetworkError'));
  }

  return new Promise((resolve, reject) => {
    underWay = { resolve, reject };
    tell(request);
  });
}

class FakeCharacteristic extends EventTarget {
  constructor(uuid) {
    super();
    this.uuid = uuid;
    characteristics.set(uuid, this);
  }

  // As in a browser, a read fires the same event as a notification. The view's offset catches careless copying.
  receive(base64) {
    const bytes = new Uint8Array([0xff, ...Buffer.from(base64, 'base64')]);
    this.value = new DataView(bytes.buffer, 1);
    this.dispatchEvent(new Event('characteristicvaluechanged'));
    return this.value;
  }

  async readValue() {
    return this.receive(await ask({ operation: 'read', uuid: this.uuid }));
  }

  writeValueWithResponse(value) {
    return ask({ operation: 'write', uuid: this.uuid, value: Buffer.from(value).toString('base64') });
  }

  startNotifications() {
    return ask({ operation: 'subscribe', uuid: this.uuid });
  }
}

const device = Object.assign(new EventTarget(), { id: 'opaque-id', name: 'AED-0001', allowedServices: [] });
device.gatt = {
  connected: false,
  async connect() {
    this.services = await ask({ operation: 'connect' });
    this.connected = true;
  },
  disconnect() {
    this.connected = false;
    tell({ operation: 'disconnect' });
  },
  async getPrimaryServices() {
    return device.allowedServices.map((service) => ({
      getCharacteristics: async () => this.services[service].map((uuid) => new FakeCharacteristic(uuid)),
    }));
  },
};

const bluetooth = {
  getAvailability: async () => choice !== 'no-adapter',
  async requestDevice({ filters, optionalServices }) {
    if (choice !== 'pick') {
      throw new DOMException(choice, choice === 'cancel' ? 'NotFoundError' : 'SecurityError');
    }

    device.allowedServices = [...filters[0].services, ...optionalServices];
    return device;
  },
};
Object.defineProperty(globalThis, 'navigator', { value: choice === 'unsupported' ? {} : { bluetooth } });

const lines = createInterface({ input: process.stdin });
lines.on('close', () => process.exit(0));
lines.on('line', (line) => {
  const { kind, uuid, value } = JSON.parse(line);
  if (kind === 'notification') {
    characteristics.get(uuid).receive(value);
  } else if (kind === 'closed') {
    device.gatt.connected = false;
    device.dispatchEvent(new Event('gattserverdisconnected'));
  } else {
    const { resolve, reject } = underWay;
    underWay = undefined;
    if (kind === 'done') {
      resolve(value);
    } else {
      reject(new DOMException('GATT operation failed for unknown reason.', 'NotSupportedError'));
    }
  }
});

const { BluetoothBridge } = await import(scriptUrl);
const outcome = await new BluetoothBridge(socketUrl).addWearable().catch((error) => error.message);
tell({ operation: 'outcome', value: outcome ?? 'cancelled' });
