// Calls the console's routes.

const PATIENCE_MS = 15_000;

export class ApiError extends Error {
  /**
   * @param {string} message For the user.
   * @param {number} status 0 when the console did not answer.
   */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/**
 * @param {string} method
 * @param {string} path Under /api.
 * @param {unknown} [body]
 * @param {Record<string, string>} [headers]
 * @returns {Promise<Response>}
 */
export async function send(method, path, body, headers = {}) {
  const response = await fetch(`api/${path}`, {
    method,
    headers: body === undefined ? headers : { ...headers, 'Content-Type': 'application/json' },
    body: JSON.stringify(body),
    signal: AbortSignal.timeout(PATIENCE_MS),
  }).catch(() => {
    throw new ApiError('The console did not answer, so this may not have been done.', 0);
  });
  if (!response.ok) {
    const problem = await response.json().catch(() => ({}));
    throw new ApiError(problem.detail ?? response.statusText, response.status);
  }
  return response;
}

/**
 * @template T
 * @param {string} path Under /api.
 * @returns {Promise<T>}
 */
export const get = async (path) => (await send('GET', path)).json();

/** @param {string} id */
export const wearerPath = (id) => `wearers/${encodeURIComponent(id)}`;

/** @param {number} unixMs */
export const isoTime = (unixMs) => new Date(unixMs).toISOString();

/**
 * Keeps the latest answer to a query that a view repeats as it draws. It asks again when the version changes,
 * one request at a time, and keeps the old answer meanwhile. A failure is retried; the page says itself when it is cut off.
 * @template T
 * @param {T} initial
 * @returns {(path: string, version?: unknown) => T}
 */
export function latestAnswer(initial) {
  const RETRY_MS = 2000;
  let answer = initial;
  let isBusy = false;
  /** @type {unknown} */
  let answered;
  return (path, version = path) => {
    if (!isBusy && version !== answered) {
      isBusy = true;
      get(path).then(
        (fresh) => {
          [answer, answered, isBusy] = [fresh, version, false];
        },
        () => setTimeout(() => (isBusy = false), RETRY_MS),
      );
    }
    return answer;
  };
}
