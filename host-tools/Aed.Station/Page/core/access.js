// Gets the page let in where the console asks for a token.

import { ApiError, get, send } from './api.js';
import { ask } from './prompts.js';

const UNAUTHORIZED = 401;
const LONGEST_TOKEN = 1024;

/** @param {unknown} problem */
export const needsToken = (problem) => problem instanceof ApiError && problem.status === UNAUTHORIZED;

/** @returns {Promise<Station>} */
export async function signIn() {
  /** @type {string | null} */
  let token = null;
  for (;;) {
    try {
      if (token) {
        await send('POST', 'session', undefined, { Authorization: `Bearer ${token.replace(/[^!-~]/g, '')}` });
      }
      return await get('station');
    } catch (problem) {
      if (!needsToken(problem)) {
        throw problem;
      }
    }

    token = await ask({
      title: 'Access token',
      text: token ? 'That token was refused.' : 'It is in the file that was given to the console as --token-file.',
      confirm: 'Open console',
      input: { type: 'password', value: '', maxLength: LONGEST_TOKEN },
    });
  }
}
