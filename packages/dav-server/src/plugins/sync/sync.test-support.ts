import { readDocument, textOf } from '@sabrewing/xml-service';
import { readMultiStatusDocument } from '@sabrewing/xml-service/dav';
import { errorOf } from '../../harness.test-support.js';

export const syncBody = ({ token = '', level = 1, limit, prop = '<getetag/>' } = {}) =>
  `<sync-collection xmlns="DAV:"><sync-token>${token}</sync-token><sync-level>${level}</sync-level>${
    limit === undefined ? '' : `<limit><nresults>${limit}</nresults></limit>`
  }<prop>${prop}</prop></sync-collection>`;

/** One report. `names` are its hrefs in order of their text, with a minus before each removed one. */
export async function report(client, path, options) {
  const response = await client.send('REPORT', path, {}, syncBody(options));
  if (response.status !== 207) return { refused: (await errorOf(response)).condition ?? response.status };
  const { responses, syncToken } = readMultiStatusDocument(await readDocument(response.body));
  const members = responses.filter(({ status }) => status !== 507);
  const tagOf = ({ properties }) => properties.get(200)?.get('{DAV:}getetag');
  return {
    token: syncToken,
    truncated: members.length < responses.length,
    names: members.map(({ href, status }) => (status === 404 ? `-${href}` : href)).sort(),
    members: members.map((one) => [one.href, one.status === 404 ? undefined : tagOf(one) ? textOf(tagOf(one)) : '']),
  };
}

/** Gives a function that tells what has changed since it was last called. */
export async function following(client, path, level = 1) {
  let { token } = await report(client, path, { level });
  return async (through = client) => {
    const answer = await report(through, path, { token, level });
    token = answer.token ?? token;
    return answer.refused ?? answer.names;
  };
}
